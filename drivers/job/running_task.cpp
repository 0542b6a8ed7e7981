#include "drivers/job/running_task.hpp"

#include <algorithm>

#include "core/chain/chain.hpp"
#include "drivers/job/running_trial.hpp"

namespace blockggm {
namespace {

template <class Visit>
void for_each_free_entry(const Graph& graph, Visit visit) {
  for (int i = 0; i < graph.nodes(); ++i) visit(i, i);
  for (int i = 0; i < graph.nodes(); ++i) {
    for (const int j : graph.neighbours(i)) {
      if (i < j) visit(i, j);
    }
  }
}

class RunningChain final : public RunningTask {
 public:
  RunningChain(const TaskSettings& settings, const Record& input)
      : problem_(loaded<FitInput>(input).problem),
        chain_(problem_, std::get<ChainSettings>(settings.kind), settings.streams,
               static_cast<int>(settings.index)) {}

  std::int64_t steps() const override { return chain_.steps(); }
  void advance(std::int64_t batch, std::int64_t goal, int threads) override {
    const std::int64_t end = std::min(goal, steps() + batch);
    while (chain_.steps() < end) chain_.step(threads);
  }
  Bytes state() const override { return pack(save(chain_)); }
  void restore(const Record& state) override { load(state, chain_); }

 private:
  Problem problem_;
  Chain chain_;
};

class RunningDraws final : public RunningTask {
 public:
  RunningDraws(const TaskSettings& settings, const Record& input)
      : settings_(settings), distribution_(loaded<DrawInput>(input).distribution) {}

  std::int64_t steps() const override {
    const Graph& graph = distribution_.graph;
    return std::ssize(chunk_.entries) / (graph.nodes() + graph.edges());
  }
  void advance(std::int64_t batch, std::int64_t goal, int threads) override {
    const std::int64_t whole_rounds = (batch + threads - 1) / threads * threads;
    const int size = static_cast<int>(std::min(goal - steps(), whole_rounds));
    for (const Matrix& draw :
         draw_gwishart(distribution_, std::get<DrawSettings>(settings_.kind), settings_.streams,
                       settings_.index + steps(), size, threads)) {
      chunk_.append(draw, distribution_.graph);
    }
  }
  Bytes state() const override { return pack(save(chunk_)); }
  void restore(const Record& state) override { load(state, chunk_); }

 private:
  TaskSettings settings_;
  GWishart distribution_;
  DrawChunk chunk_;
};

}  // namespace

void DrawChunk::append(const Matrix& precision, const Graph& graph) {
  for_each_free_entry(graph, [&](int i, int j) { entries.push_back(precision(j, i)); });
}

std::vector<double> DrawChunk::matrices(const Graph& graph) const {
  const std::size_t p = graph.nodes();
  std::vector<double> cells(entries.size() / (p + graph.edges()) * p * p);
  auto entry = entries.begin();
  for (std::size_t start = 0; start < cells.size(); start += p * p) {
    for_each_free_entry(graph, [&](int i, int j) {
      cells[start + i * p + j] = cells[start + j * p + i] = *entry++;
    });
  }
  return cells;
}

std::unique_ptr<RunningTask> start_task(const TaskSettings& settings, const Record& input) {
  if (AssessInput::is_in(input)) return start_trial(input, static_cast<int>(settings.index));
  if (std::holds_alternative<ChainSettings>(settings.kind)) {
    return std::make_unique<RunningChain>(settings, input);
  }
  return std::make_unique<RunningDraws>(settings, input);
}

}  // namespace blockggm
