#include "core/chain/network.hpp"

#include <numbers>

#include "core/chain/arrows.hpp"
#include "core/chain/samplers.hpp"

namespace blockggm {
namespace {

class PrecisionNetwork final : public SampledNetwork {
 public:
  PrecisionNetwork(std::unique_ptr<ObservationModel> model, const SamplerInputs& inputs,
                   const Rng& model_rng)
      : burn_in_{inputs.burn_in},
        model_rng_(model_rng),
        model_(std::move(model)),
        sampler_(make_sampler(inputs)) {}

  const StepReport& step(std::int64_t iteration, int threads) override {
    Rng rng = model_rng_.stream(iteration);
    if (!burn_in_.holds_model(iteration) && model_->update(precision(), rng, threads)) {
      const auto rescaling = model_->rescale(precision(), rng);
      sampler_->set_scatter(model_->scatter(), rescaling);
    }
    const StepReport& report = sampler_->step(threads);
    if (!burn_in_.covers(iteration))
      model_->accumulate(precision(), sampler_->precision().covariance().view(), report.weight);
    return report;
  }

  const std::vector<std::uint8_t>& present() const override {
    return sampler_->graph().indicators();
  }

  NetworkState state() const override {
    return {precision(), sampler_->groups(), &sampler_->graph().expanded(),
            sampler_->precision().covariance().view().diagonal()};
  }

  /// Of the rows behind the model's scatter matrix.
  double log_likelihood() const override {
    const double constant = sampler_->precision().size() * std::log(2 * std::numbers::pi);
    return 0.5 * (model_->degrees() * (sampler_->precision().log_determinant() - constant) -
                  precision().cwiseProduct(model_->scatter()).sum());
  }

  std::vector<LabelledArray> parameters() const override {
    std::vector<LabelledArray> all = model_->parameters();
    for (LabelledArray& more : sampler_->prior().parameters()) all.push_back(std::move(more));
    return all;
  }

  double start_density() const override { return sampler_->start_density(); }
  ObservationModel* model() const override { return model_.get(); }
  double covariance_error() const override { return sampler_->precision().covariance_error(); }

  void transfer(Archive& archive) override {
    archive("model", *model_)("sampler", *sampler_);
    if (archive.loading()) sampler_->set_scatter(model_->scatter());
  }

 private:
  const Matrix& precision() const { return sampler_->precision().matrix(); }

  BurnIn burn_in_;
  Rng model_rng_;  // Each iteration takes a stream of it.
  std::unique_ptr<ObservationModel> model_;
  std::unique_ptr<Sampler> sampler_;
};

}  // namespace

std::unique_ptr<SampledNetwork> precision_network(const Problem& problem,
                                                  std::unique_ptr<ObservationModel> model,
                                                  const ChainSettings& settings, const Rng& stream,
                                                  int index, const PriorMaker& prior) {
  validate(settings, problem);
  const SamplerInputs inputs{
      problem, *model, settings.sampler, settings.burn_in, stream.stream("sampler"), index, prior};
  return std::make_unique<PrecisionNetwork>(std::move(model), inputs, stream.stream("model"));
}

Networks make_networks(const Problem& problem, std::unique_ptr<ObservationModel> model,
                       const ChainSettings& settings, const Rng& streams, int index) {
  const Rng own = streams.stream(index);
  LinkingTerm* term = model->linking_term();
  Networks networks;
  networks.list.push_back(precision_network(problem, std::move(model), settings, own, index));
  for (const Problem& further : problem.networks) {
    const Rng stream = own.stream("networks").stream(further.name);
    auto& network = networks.list.emplace_back();
    if (term != nullptr && further.name == kTemporalNetwork) {
      network = arrow_network(further, *term, settings, stream, index);
    } else if (term != nullptr && further.name == kBetweenNetwork) {
      network = precision_network(further, term->between_model(), settings, stream, index);
      term->watch_between(network->state().values);
    } else {
      network = precision_network(further, make_model(further), settings, stream, index);
    }
  }
  return networks;
}

}  // namespace blockggm
