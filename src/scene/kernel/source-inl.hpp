// A source draws the terminals of an item and hands them on in blocks, so that any number of them
// fits in the cache. All that follows it works on a TerminalBlock, whatever the source.

#if defined(GUARDBAND_SCENE_SOURCE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_SOURCE_INL_HPP
#undef GUARDBAND_SCENE_SOURCE_INL_HPP
#else
#define GUARDBAND_SCENE_SOURCE_INL_HPP
#endif

#include "scene/kernel/columns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

template <class Real>
struct TerminalBlock {
  const Terminals<Real>& at;
  std::size_t count;
  /// A terminal's random numbers follow its `id` and this `draw`, never its row.
  const Column<Real>& id;
  std::uint32_t draw = 0;
  bool is_user = false;
};

class BlockSink {
 public:
  virtual ~BlockSink() = default;
  /// The source's block is full, or is its last of the item.
  virtual void take_block() = 0;
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
