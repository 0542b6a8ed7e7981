#include "core/chain/chain.hpp"

namespace blockggm {
namespace {

/// Where a further network is saved. The first one's fields are the chain's own.
std::string network_field(int number) {
  return "networks/" + std::to_string(number);
}

}  // namespace

Chain::Chain(const Problem& problem, Networks networks, const ChainSettings& settings)
    : burn_in_{settings.burn_in}, networks_(std::move(networks)) {
  for (int k = 0; k <= count(problem.networks); ++k) {
    recorders_.push_back(std::make_unique<Recorder>(k == 0 ? problem : problem.networks[k - 1],
                                                    settings, *networks_.list.at(k)));
  }
}

void Chain::step(int threads) {
  for (int k = 0; k < count(recorders_); ++k) {
    const StepReport& report = networks_.list[k]->step(steps_, threads);
    if (!burn_in_.covers(steps_)) recorders_[k]->record(report);
  }
  if (networks_.prior) networks_.prior->update(steps_);
  ++steps_;
}

ChainOutput Chain::output() const {
  ChainOutput output = recorders_.front()->output();
  for (int k = 1; k < count(recorders_); ++k) output.networks.push_back(recorders_[k]->output());
  return output;
}

void Chain::transfer(Archive& archive) {
  if (networks_.prior) archive("shared_prior", *networks_.prior);
  networks_.list.front()->transfer(archive);
  archive("steps", steps_)("recorder", *recorders_.front());
  for (int k = 1; k < count(recorders_); ++k)
    archive(network_field(k), *networks_.list[k])(network_field(k) + "/recorder", *recorders_[k]);
}

ChainOutput saved_output(const Record& chain) {
  ChainOutput output;
  Archive archive = Archive::reading(chain);
  archive("recorder/output", output);
  for (int k = 1; chain.contains(network_field(k) + "/recorder/output/iterations"); ++k)
    archive(network_field(k) + "/recorder/output", output.networks.emplace_back());
  return output;
}

}  // namespace blockggm
