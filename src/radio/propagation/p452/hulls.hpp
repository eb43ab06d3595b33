#pragma once

// Upper convex hulls of a profile that grows to the right.

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

namespace guardband::radio::p452 {

struct HullVertex {
  double x;
  double y;
  double slope_in;  ///< Of the edge from the vertex before; these fall along a hull.
  std::size_t sample;

  /// Whether its edge, drawn on to the right, passes through or over a point.
  [[nodiscard]] bool aims_over(double far_x, double far_y) const {
    return y + slope_in * (far_x - x) >= far_y;
  }
};

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// Searches start where the last one ended, as the answer seldom moves far between receivers.
class UpperHull {
 public:
  explicit UpperHull(std::size_t capacity) : vertices_(capacity) {}

  [[nodiscard]] bool empty() const { return count_ == 0; }

  void add(double x, double y, std::size_t sample) {
    double slope = unbounded;
    if (count_ > 0) {
      while (!vertices_[count_ - 1].aims_over(x, y + collinear_slack)) --count_;
      const HullVertex& last = vertices_[count_ - 1];
      slope = (y - last.y) / (x - last.x);
    }
    vertices_[count_++] = {x, y, slope, sample};
  }

  /// The horizon of a point beyond the right end.
  const HullVertex& tangent_from(double x, double y) {
    return last_where(tangent_, [=](const HullVertex& vertex) { return vertex.aims_over(x, y); });
  }

  /// The vertex highest above a line of this slope.
  const HullVertex& highest_over(double slope) {
    return last_where(highest_, [=](const HullVertex& vertex) { return vertex.slope_in >= slope; });
  }

 private:
  /// Keeps level ground from filling the hull.
  static constexpr double collinear_slack = 1e-11;

  template <class Test>
  const HullVertex& last_where(std::size_t& guess, const Test& holds) {
    std::size_t low = std::min(guess, count_ - 1);
    std::size_t high = low + 1;
    for (std::size_t leap = 1; low > 0 && !holds(vertices_[low]); leap *= 2) {
      high = low;
      low -= std::min(leap, low);
    }
    for (std::size_t leap = 1; high < count_ && holds(vertices_[high]); leap *= 2) {
      low = high;
      high = std::min(high + leap, count_);
    }
    while (high - low > 1) {
      const std::size_t middle = (low + high) / 2;
      (holds(vertices_[middle]) ? low : high) = middle;
    }
    guess = low;
    return vertices_[low];
  }

  std::vector<HullVertex> vertices_;
  std::size_t count_ = 0;
  std::size_t tangent_ = 0;
  std::size_t highest_ = 0;
};

/// The hulls from one first sample to every later one. Each vertex keeps the one before it, so the
/// hulls form a tree, which skew-binary jumps climb in O(log n) (Myers, "An applicative
/// random-access stack").
class HullTree {
 public:
  explicit HullTree(std::size_t capacity) : nodes_(capacity) {}

  /// Forgets all samples before this one.
  void restart(double x, double y, std::size_t sample) {
    nodes_[0] = {{x, y, unbounded, sample}, 0, 0, 0};
    count_ = 1;
  }

  /// For the sample after the last.
  void add(double x, double y) {
    const auto before =
        climb(count_ - 1, [=](const HullVertex& vertex) { return vertex.aims_over(x, y); });
    const Node& parent = nodes_[before];
    const Node& far = nodes_[parent.jump];
    const bool doubles = parent.depth - far.depth == far.depth - nodes_[far.jump].depth;
    const double slope = (y - parent.vertex.y) / (x - parent.vertex.x);
    nodes_[count_] = {{x, y, slope, first_sample() + count_},
                      before,
                      doubles ? far.jump : before,
                      parent.depth + 1};
    ++count_;
  }

  [[nodiscard]] std::size_t first_sample() const { return nodes_.front().vertex.sample; }
  [[nodiscard]] std::size_t last_sample() const { return first_sample() + count_ - 1; }

  /// Of the samples up to `last`, the one highest above a line of this slope.
  [[nodiscard]] const HullVertex& highest_over(double slope, std::size_t last) const {
    return nodes_[climb(last - first_sample(),
                        [=](const HullVertex& vertex) { return vertex.slope_in >= slope; })]
        .vertex;
  }

 private:
  struct Node {
    HullVertex vertex;
    std::size_t parent;
    std::size_t jump;
    std::size_t depth;
  };

  template <class Test>
  [[nodiscard]] std::size_t climb(std::size_t node, const Test& holds) const {
    while (node != 0 && !holds(nodes_[node].vertex)) {
      const Node& here = nodes_[node];
      node = holds(nodes_[here.jump].vertex) ? here.parent : here.jump;
    }
    return node;
  }

  std::vector<Node> nodes_;
  std::size_t count_ = 0;
};

}  // namespace guardband::radio::p452
