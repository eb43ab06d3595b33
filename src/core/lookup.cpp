#include "guardband/core/lookup.hpp"

namespace guardband::core {

Numbers::Numbers(std::vector<double> values) : size_(values.size()), doubles_(std::move(values)) {
  doubles_.resize(size_ + max_lane_count);
  floats_.assign(doubles_.begin(), doubles_.end());
}

Lookup::Lookup(const Axis& nodes, const std::function<double(double)>& function) : axis(nodes) {
  std::vector<double> sampled(axis.node_count());
  for (std::size_t i = 0; i < sampled.size(); ++i) sampled[i] = function(axis.node(i));
  values = Numbers(std::move(sampled));
}

}  // namespace guardband::core
