#pragma once

#include "core/analysis/values/running_spread.hpp"
