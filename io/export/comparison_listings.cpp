#include <memory>

#include "io/export/comparison.hpp"

namespace blockggm {
namespace {

struct ComparedColumns {
  std::vector<std::string> names;
  std::vector<Matrix> values;

  ComparedColumns& add(std::string name, Matrix matrix) {
    names.push_back(std::move(name));
    values.push_back(std::move(matrix));
    return *this;
  }
  ComparedColumns& add(const Discoveries& tests) {
    return add("differs", tests.differs).add("q_value", tests.q_value);
  }
  ComparedColumns& add(const PresenceContrast& presence) {
    add("probability_a", presence.probability[0]).add("probability_b", presence.probability[1]);
    return add("only_a", presence.only_in(0)).add("only_b", presence.only_in(1));
  }
  ComparedColumns& add(const std::string& name, const ValueContrast& contrast) {
    add(name + "_a", contrast.mean[0]).add(name + "_b", contrast.mean[1]);
    return add("difference", contrast.difference())
        .add("lower", contrast.lower)
        .add("upper", contrast.upper);
  }
};

Listing listing_of_family(std::vector<std::string> labels, ComparedFamily family,
                          const ComparedColumns& columns,
                          std::function<Listing::Labels(int, int)> labels_at) {
  auto visit_rows = [places = std::move(family.places), values = columns.values,
                     labels_at = std::move(labels_at)](const Listing::Visitor& visit) {
    std::vector<double> row(values.size());
    for (const auto& [i, j] : places) {
      for (int k = 0; k < count(row); ++k) row[k] = values[k](i, j);
      visit(labels_at(i, j), row);
    }
  };
  return {std::move(labels), columns.names, std::move(visit_rows)};
}

}  // namespace

Listing comparison_listing(Comparison comparison, const std::string& what) {
  const auto own = std::make_shared<const Comparison>(std::move(comparison));
  ComparedColumns columns;
  if (what == "edges") {
    columns.add(own->edge_tests).add("partial_correlation", own->partial_correlation);
    return listing_of_family({"from", "to", "from_group", "to_group"}, compared_pairs(*own),
                             columns.add(own->edges), [own](int i, int j) -> Listing::Labels {
                               return {own->variables[i], own->variables[j],
                                       own->groups.group_name_of(i), own->groups.group_name_of(j)};
                             });
  }
  if (what == "blocks") {
    return listing_of_family({"from", "to"}, compared_blocks(*own),
                             columns.add(own->block_tests).add(own->blocks),
                             [own](int i, int j) -> Listing::Labels {
                               return {own->groups.group_names()[i], own->groups.group_names()[j]};
                             });
  }
  if (what != "nodes")
    throw Refusal("bad-setting", "a comparison lists edges, blocks and nodes, but not " + what);
  return listing_of_family({"variable", "group"}, compared_strengths(*own),
                           columns.add(own->strength_tests).add("strength", own->strength),
                           [own](int i, int /*j*/) -> Listing::Labels {
                             return {own->variables[i], own->groups.group_name_of(i)};
                           });
}

}  // namespace blockggm
