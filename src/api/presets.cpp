#include "guardband/api/presets.hpp"

#include "guardband/radio/receivers/m2059.hpp"
#include "guardband/radio/spectrum/mask.hpp"
#include "scene/presets/criteria.hpp"
#include "scene/presets/networks.hpp"
#include "scene/presets/sensors.hpp"

namespace guardband::api {

std::vector<ListedPreset> presets() {
  std::vector<ListedPreset> all;
  const auto add = [&](const std::string& key, const std::vector<job::NamedPreset>& group) {
    for (const job::NamedPreset& preset : group) all.push_back({key, preset});
  };
  add("network.preset", scene::network_presets());
  add("mask", radio::named_masks());
  add("victim.preset", scene::sensor_presets());
  add("altimeter.preset", radio::altimeter_presets());
  add("criterion.preset", scene::criterion_presets());
  return all;
}

}  // namespace guardband::api
