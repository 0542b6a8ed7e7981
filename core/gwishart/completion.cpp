#include "core/gwishart/completion.hpp"

#include "core/kernel/kernels.hpp"

namespace blockggm {

Completion::Completion(const Graph& graph)
    : is_free_(graph.adjacency()), product_(graph.nodes(), graph.nodes()) {
  is_free_.view().diagonal().setOnes();
}

void Completion::complete(PaddedMatrix& factor, int first) {
  kernels().complete(factor.data(), is_free_.data(), factor.stride(), factor.cols(), first,
                     product_.data());
}

}  // namespace blockggm
