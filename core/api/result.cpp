#include "core/analysis/arrays.hpp"
#include "core/api/conversions.hpp"

namespace blockggm {
namespace {

void append_axes(NamedArray& array, const std::vector<Axis>& axes) {
  for (const Axis& axis : axes) array.axes.push_back({axis.name, axis.labels, axis.values});
}

std::map<std::string, NamedArray> to_named_arrays(const Samples& samples) {
  std::map<std::string, NamedArray> arrays;
  for (const Samples::Array& source : samples.arrays) {
    NamedArray& array = arrays[source.name];
    append_axes(array, samples.axes);
    append_axes(array, source.axes);
    for (int chain = 0; chain < samples.axes[0].size(); ++chain) {
      for (int draw = 0; draw < samples.axes[1].size(); ++draw) {
        const std::vector<double> values = source.at(chain, draw);
        array.values.insert(array.values.end(), values.begin(), values.end());
      }
    }
  }
  return arrays;
}

}  // namespace

FitResult to_fit_result(const Result& result) {
  FitResult fit;
  const auto keep = [&](LabelledArray source, ValueKind /*kind*/) {
    NamedArray& array = fit.summary[source.name];
    append_axes(array, source.axes);
    array.values = std::move(source.values);
  };
  visit_estimates(result, keep);
  visit_details(result, keep);
  fit.posterior = to_named_arrays(stored_draws(result));
  fit.sample_stats = to_named_arrays(stored_traces(result));

  const auto matrix = [&](const char* name) {
    const NamedArray& array = fit.summary.at(name);
    const int size = count(array.axes.front());
    return DenseMatrix{size, size, array.values};
  };
  fit.groups = result.summary.partition.group_names();
  for (int j = 0; j < result.summary.partition.variables(); ++j)
    fit.variable_groups.push_back(result.summary.partition.group_name_of(j));
  fit.block_probability = matrix("block_probability");
  fit.block_error = matrix("block_mcse");
  fit.edge_probability = matrix("edge_probability");
  fit.graph = matrix("graph");
  fit.precision_mean = matrix("precision_mean");
  fit.partial_correlation = matrix("partial_correlation");
  fit.converged = result.verdict.converged;
  fit.verdict = result.verdict.in_words(as_member).text("\n");
  for (const Finding& finding : result.findings) {
    const bool is_doubt = finding.level == Finding::Level::kDoubt;
    fit.in_doubt = fit.in_doubt || is_doubt;
    fit.findings.push_back({finding.code, finding.level != Finding::Level::kNote,
                            worded(finding, as_member), finding.variables, is_doubt});
  }
  return fit;
}

}  // namespace blockggm
