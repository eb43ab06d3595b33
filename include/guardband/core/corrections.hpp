#pragma once

// The corrections that a job's reader notes where they bear on it. docs/revisions.md explains them.

#include "guardband/core/revision.hpp"

namespace guardband::core::corrections {

inline constexpr Correction ray_angles{
    2, "ray angles",
    "antennas on the ground take their gains along the ray that the path model gives"};
inline constexpr Correction p452_inputs{
    2, "P.452 inputs",
    "P.452 takes the antennas' gains, each terminal's own height and a finer level profile"};
inline constexpr Correction unwanted_frequency{2,
                                               "frequency of unwanted emissions",
                                               "they take their path at the receiver's frequency",
                                               {{{"unwanted_freq", "receiver", "carrier"}}}};
inline constexpr Correction independent_interferers{2, "independent interferers",
                                                    "each interferer has random draws of its own"};
inline constexpr Correction opaque_earth{
    2, "opaque Earth", "a platform beyond the horizon is hidden, however it is placed"};
inline constexpr Correction slant_clutter{
    2,
    "slant clutter",
    "P.2108-1 is no longer the default on a slant path below 10 GHz",
    {{{"clutter", "P.2108", "none"}, {"clutter_edition", "1", "2"}, {"cluttered_pct", "100"}}}};
inline constexpr Correction ignored_path_keys{
    2, "ignored path keys",
    "clutter, building entry, terrain and shares of time hold for every path model"};
inline constexpr Correction own_clutter_heights{2, "own heights in clutter",
                                                "P.2108-2 takes each terminal's own height"};
inline constexpr Correction peak_limits{
    2, "peak limits",
    "overload and false altitudes are not judged on a mean over time or frequency"};
inline constexpr Correction wide_sectors{
    2, "wide sectors", "F.1336 gives a wide sector more gain behind and above it"};
inline constexpr Correction f699_below_1_ghz{
    2, "F.699 below 1 GHz", "F.699 has the far side lobes that it gives for those frequencies"};

inline constexpr Correction side_bands{
    2, "both side bands", "an altimeter takes in noise from both side bands, which is 3 dB more"};
inline constexpr Correction pass_band_loss{
    2, "pass band loss", "a filter whose curve stays on its skirt takes nothing off the band"};
inline constexpr Correction slant_ends{
    2, "ends of slant paths",
    "P.619 starts its gases at a high antenna, and spreads no beam below 1 km"};
inline constexpr Correction table_columns{
    2, "columns of tables", "each row's own height, pointing, power, channel and antenna are read"};
inline constexpr Correction projected_edges{
    2, "edges of projected polygons", "they are straight on their own map, as a GIS draws them"};
inline constexpr Correction raster_meaning{2, "meaning of rasters",
                                           "units, masks and overlapping files are honoured"};
inline constexpr Correction sea_surface{
    2, "surface of the sea", "depths count as 0, and a wide void is not filled from its shores"};
inline constexpr Correction antenna_files{
    2, "antenna files", "cuts are read with the sign and the tilt that the file has"};
inline constexpr Correction gain_units{2,
                                       "units of gains",
                                       "an antenna file's gain is read in the unit that it states",
                                       {{{"gain_dbi", ""}}}};

}  // namespace guardband::core::corrections
