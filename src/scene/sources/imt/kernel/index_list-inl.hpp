// A list of indices that a kernel fills and reads a vector at a time.
#if defined(GUARDBAND_SCENE_INDEX_LIST_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_INDEX_LIST_INL_HPP
#undef GUARDBAND_SCENE_INDEX_LIST_INL_HPP
#else
#define GUARDBAND_SCENE_INDEX_LIST_INL_HPP
#endif

#include "scene/kernel/columns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

/// Lanes have no type for whole numbers: `gather` and `uniforms` take an index as a `Real`, which
/// is exact below 2^24. This list converts between those and plain indices.
template <class Real>
class IndexList {
 public:
  explicit IndexList(std::size_t capacity) : indices_(capacity) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  void clear() { size_ = 0; }

  [[nodiscard]] std::size_t operator[](std::size_t row) const { return to_index(indices_[row]); }
  /// Becomes those entries of another list for which `is_wanted(index)` holds.
  template <class Predicate>
  void assign_if(const IndexList& other, const Predicate& is_wanted) {
    std::size_t size = 0;
    for (const Element<Real> index : other.indices_.first(other.size_)) {
      indices_[size] = index;
      size += is_wanted(to_index(index)) ? 1 : 0;
    }
    size_ = size;
  }

  /// Which lanes of the vector that starts at this row hold an entry.
  [[nodiscard]] auto holds(std::size_t row) const {
    return count_from<Real>(row) < static_cast<double>(size_);
  }
  /// The vector that starts at this row. Lanes past the end are 0, so it is safe to gather with.
  [[nodiscard]] Real get(std::size_t row) const {
    return select(holds(row), indices_.get(row), Real(0.0));
  }
  template <class Condition>
  void add_where(Condition is_wanted, Real indices) {
    size_ += store_where(is_wanted, indices, &indices_[size_]);
  }

 private:
  static std::size_t to_index(Element<Real> index) { return static_cast<std::uint32_t>(index); }

  Column<Real> indices_;
  std::size_t size_ = 0;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
