#include "drivers/cli/dispatch.hpp"

int main(int argc, char** argv) {
  return blockggm::dispatch({argv + 1, argv + argc});
}
