#pragma once

#include "core/rows/scatter.hpp"
