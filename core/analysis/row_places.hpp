#pragma once

#include "core/analysis/values/row_places.hpp"
