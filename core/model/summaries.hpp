#pragma once

#include "core/rows/totals.hpp"
