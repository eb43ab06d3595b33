// An IMT network as a source: Rec. ITU-R M.2101-0, §8.

#if defined(GUARDBAND_SCENE_NETWORK_SOURCE_INL_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef GUARDBAND_SCENE_NETWORK_SOURCE_INL_HPP
#undef GUARDBAND_SCENE_NETWORK_SOURCE_INL_HPP
#else
#define GUARDBAND_SCENE_NETWORK_SOURCE_INL_HPP
#endif

#include "scene/sources/imt/kernel/stations-inl.hpp"
#include "scene/sources/imt/kernel/users-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace guardband::scene::HWY_NAMESPACE {

template <class Real>
class NetworkSource final : private BlockSink {
 public:
  /// A block holds up to `capacity` stations, each with its first `user_count` users.
  NetworkSource(const Deployment& deployment, const Topology& topology, std::uint64_t seed,
                std::size_t capacity, std::size_t user_count, BlockSink& sink)
      : snapshot_{deployment, topology, seed, {capacity}}, sink_(sink) {
    snapshot_.users.assign(user_count, Users<Real>{capacity});
  }

  /// The items before `end` are to be drawn next.
  void draw(std::uint64_t item, std::uint64_t end) {
    snapshot_.number = item;
    snapshot_.end = end;
    for (std::size_t channel = 0; channel < snapshot_.deployment.channels.size(); ++channel) {
      snapshot_.channel_index = channel;
      station_draws_.run();
    }
  }

  [[nodiscard]] NetworkSnapshot<Real>& snapshot() { return snapshot_; }

 private:
  void take_block() override {
    for (std::uint32_t k = 0; k < snapshot_.users.size(); ++k) {
      place_users(snapshot_, k);
      if (snapshot_.network().needs_user_links()) link_users(snapshot_, k);
    }
    sink_.take_block();
  }

  NetworkSnapshot<Real> snapshot_;
  BlockSink& sink_;
  StationDraws<Real> station_draws_{snapshot_, *this};
};

}  // namespace guardband::scene::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
