// Hata and RMa on the vector path, against the same models path by path.

#include <gtest/gtest.h>

#include <algorithm>

#include "guardband/core/random.hpp"
#include "scene/paths/interference_path.hpp"

namespace guardband::scene {
namespace {

constexpr std::size_t path_count = 2048;
constexpr double remote_height_m = 20.0;

/// Paths of 1 m to 100 km, with the local end below and above the remote one.
template <class Number>
std::vector<double> block_totals_db(const InterferencePath& path) {
  enum Column { height, ground, slant, indoors, variation, sight, other, column_count };
  std::array<std::vector<Number>, column_count> in;
  core::RandomSequence random({1, "paths"}, 0);
  for (std::size_t row = 0; row < path_count; ++row) {
    const double height_m = std::pow(200.0, random.uniform());
    const double ground_m = std::pow(1e5, random.uniform());
    const std::array<double, column_count> values{height_m,
                                                  ground_m,
                                                  std::hypot(ground_m, height_m - remote_height_m),
                                                  std::round(random.uniform()),
                                                  random.uniform(),
                                                  random.uniform(),
                                                  0.5};
    for (std::size_t column = 0; column < column_count; ++column)
      in[column].push_back(static_cast<float>(values[column]));
  }
  std::array<std::vector<Number>, 7> out;
  out.fill(std::vector<Number>(path_count));
  const Number* const half = in[other].data();
  path.loss_block(
      PathBlock<Number>{path_count,
                        {half,
                         half,
                         in[height].data(),
                         in[ground].data(),
                         in[slant].data(),
                         half,
                         in[indoors].data(),
                         half,
                         {half, half, in[variation].data(), half, half, in[sight].data()},
                         0.0,
                         0.0,
                         remote_height_m},
                        {out[0].data(), out[1].data(), out[2].data(), out[3].data(), out[4].data(),
                         out[5].data(), out[6].data()}});
  std::vector<double> totals_db;
  for (std::size_t row = 0; row < path_count; ++row)
    totals_db.push_back(out[0][row] + out[1][row] + out[2][row] + out[3][row]);
  return totals_db;
}

TEST(LanePaths, EqualThePlainCalculation) {
  for (const char* toml :
       {"model = 'Hata'", "model = 'Hata'\nenvironment = 'open'\nbelow_roofs = true",
        "model = 'Hata'\nshort_range = true\nindoor_ends = 1\nshadowing = false", "model = 'RMa'",
        "model = 'RMa'\nsight = 'clear'\nbuilding_height_m = 30",
        "model = 'RMa'\nsight = 'obstructed'\nshadowing = false"}) {
    const InterferencePath path(job::Section::from_toml(InterferencePath::keys(), toml),
                                {.freq_mhz = 700.0,
                                 .sampling = Sampling::drawn,
                                 .local_heights = {1.0, 200.0},
                                 .remote_height_m = remote_height_m});
    const std::vector<double> plain_db = block_totals_db<double>(path);
    const std::vector<double> lanes_db = block_totals_db<float>(path);
    EXPECT_GT(std::ranges::max(plain_db) - std::ranges::min(plain_db), 80.0) << toml;
    for (std::size_t row = 0; row < path_count; ++row)
      ASSERT_NEAR(lanes_db[row], plain_db[row], 0.001) << toml << ", path " << row;
  }
}

}  // namespace
}  // namespace guardband::scene
