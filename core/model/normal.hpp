#pragma once

#include "core/rows/normal.hpp"
