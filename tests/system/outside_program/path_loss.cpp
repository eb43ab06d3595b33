#include <guardband/radio/propagation/p452.hpp>
#include <iostream>

int main() {
  namespace p452 = guardband::radio::p452;
  const p452::Model model({.edition = p452::Edition::p452_18, .freq_ghz = 3.5});
  const p452::Link link{.tx = {.height_m = 300.0},
                        .rx = {.height_m = 1.0},
                        .refractivity = {.delta_n = 45.0, .n0 = 325.0},
                        .lat_deg = 50.0};
  std::cout << model.path(p452::flat_profile(0.1, 4), link).loss_db({.pct = 50.0}) << '\n';
}
