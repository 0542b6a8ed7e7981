#include "core/chain/chain.hpp"

#include "core/chain/recorder.hpp"

namespace blockggm {

Chain::Chain(const Problem& problem, const ChainSettings& settings, const Rng& streams, int index)
    : Chain(problem, make_model(problem), settings, streams, index) {}

Chain::Chain(const Problem& problem, std::unique_ptr<ObservationModel> model,
             const ChainSettings& settings, const Rng& streams, int index)
    : burn_in_{settings.burn_in},
      model_rng_(streams.stream(index).stream("model")),
      model_(std::move(model)) {
  validate(settings, problem);
  sampler_ = make_sampler({problem, *model_, settings.sampler, settings.burn_in,
                           streams.stream(index).stream("sampler"), index});
  recorder_ = std::make_unique<Recorder>(problem, settings, *sampler_, *model_);
}

Chain::~Chain() = default;

void Chain::step(int threads) {
  Rng rng = model_rng_.stream(steps_);
  if (!burn_in_.holds_model(steps_) &&
      model_->update(sampler_->precision().matrix(), rng, threads)) {
    const auto rescaling = model_->rescale(sampler_->precision().matrix(), rng);
    sampler_->set_scatter(model_->scatter(), rescaling);
  }
  const StepReport& report = sampler_->step(threads);
  if (burn_in_.covers(steps_++)) return;
  model_->accumulate(sampler_->precision().matrix(), sampler_->precision().covariance().view(),
                     report.weight);
  recorder_->record(report, *sampler_, *model_);
}

ChainOutput Chain::output() const {
  return recorder_->output(*sampler_, *model_);
}

void Chain::transfer(Archive& archive) {
  if (!archive.loading()) recorder_->output(*sampler_, *model_);
  archive("steps", steps_)("model", *model_)("sampler", *sampler_)("recorder", *recorder_);
  if (!archive.loading()) return;
  model_->restore_totals(recorder_->saved().model_totals);
  sampler_->set_scatter(model_->scatter());
}

ChainOutput saved_output(const Record& chain) {
  ChainOutput output;
  Archive::reading(chain)("recorder/output", output);
  return output;
}

}  // namespace blockggm
