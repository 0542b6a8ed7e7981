#pragma once

#include "core/kernel/products.hpp"
