#include "drivers/commands/dispatch.hpp"

int main(int argc, char** argv) {
  return blockggm::run_program({argv + 1, argv + argc});
}
