#include "api/calculators/calculators.hpp"
#include "guardband/radio/propagation/rooftop.hpp"

namespace guardband::api {
namespace {

job::Key slant_distance_key() {
  return job::number("distance_m", {0.001, 1e12},
                     "Distance in a straight line between the antennas.");
}

job::Keys link_keys(std::string_view bs_height_m, double highest_mhz = 100'000) {
  return {frequency_key(500, highest_mhz),
          job::number("distance_m", {0, 1e6}, "Distance along the ground."),
          job::number("bs_height_m", {0, 1000}, "Height of the base station.")
              .with_default(bs_height_m),
          job::number("ue_height_m", {0, 1000}, "Height of the user.").with_default("1.5")};
}

job::Key link_form_key() {
  return job::choice("form", {"TR-38.901", "SHARC"},
                     "Whether the constants are those of TR 38.901 or of SHARC.")
      .with_default("TR-38.901");
}

radio::LinkForm link_form_of(const job::Section& in) {
  return in.text("form") == "SHARC" ? radio::LinkForm::sharc : radio::LinkForm::tr38901;
}

radio::LinkGeometry link_geometry_of(const job::Section& in) {
  return {in.number("freq_mhz"), in.number("bs_height_m"), in.number("ue_height_m")};
}

double slant_m_of(const job::Section& in) {
  const double slant_m =
      std::hypot(in.number("distance_m"), in.number("bs_height_m") - in.number("ue_height_m"));
  if (slant_m == 0.0) in.fail("distance_m", "puts both antennas in one place");
  return slant_m;
}

Terms rma_terms(const job::Section& in) {
  const radio::LinkGeometry link = link_geometry_of(in);
  const bool is_clear = in.text("sight") == "clear";
  radio::check_rural_heights(in, "", link.ue_height_m, link.bs_height_m);
  radio::check_rural_distance(in, "distance_m", in.number("distance_m"), is_clear);
  const double slant_m = slant_m_of(in);
  const radio::RuralLosses<double> losses =
      radio::rural_losses(slant_m, log10(slant_m),
                          radio::rural_link(link.bs_height_m, link.ue_height_m,
                                            radio::read_countryside(in, link.freq_mhz)));
  return {{"loss_db", radio::rural_loss_db(losses, is_clear, 0.0)},
          {"los_db", losses.clear_db},
          {"nlos_db", losses.obstructed_db},
          {"los_probability", radio::rural_los_probability(in.number("distance_m"))},
          {"los_shadowing_db", losses.clear_shadowing_db},
          {"nlos_shadowing_db", radio::rural_obstructed_shadowing_db}};
}

Terms link_terms(const job::Section& in, const radio::LinkModel& model) {
  const double ground_m = in.number("distance_m");
  const double slant_m = slant_m_of(in);
  return {{"los_db", radio::clear_loss_db(log10(slant_m), model)},
          {"nlos_db", radio::obstructed_loss_db(log10(slant_m), model)},
          {"los_probability", radio::los_probability(ground_m, model)},
          {"los_shadowing_db", model.clear.shadowing_db},
          {"nlos_shadowing_db", model.obstructed.shadowing_db}};
}

}  // namespace

Calculator free_space_calculator() {
  return {"free-space",
          "Free-space loss, P.525",
          "freq_mhz=3500 distance_m=1000",
          {frequency_key(0.001, 1e7), slant_distance_key()},
          [](const job::Section& in) -> Terms {
            return {{"loss_db",
                     radio::free_space_loss_db(in.number("distance_m"), in.number("freq_mhz"))}};
          }};
}

Calculator uma_calculator() {
  return {"uma", "Urban macrocell, TR 38.901", "freq_mhz=3500 distance_m=500",
          job::joined(link_keys("25"), {link_form_key()}), [](const job::Section& in) {
            return link_terms(in, radio::uma_model(link_geometry_of(in), link_form_of(in)));
          }};
}

Calculator umi_calculator() {
  return {"umi", "Urban microcell in a street canyon, TR 38.901", "freq_mhz=26000 distance_m=50",
          job::joined(link_keys("10"),
                      {link_form_key(),
                       job::number("los_distance_m", {0, 1000},
                                   "Distance within which a link is always in line of sight.")
                           .with_default("18")}),
          [](const job::Section& in) {
            return link_terms(in, radio::umi_model(link_geometry_of(in), link_form_of(in),
                                                   in.number("los_distance_m")));
          }};
}

Calculator rma_calculator() {
  const job::Key sight =
      job::choice("sight", {"clear", "obstructed"}, "Which of the two medians is loss_db.")
          .with_default("clear");
  return {
      "rma", "Rural macrocell, TR 38.901", "freq_mhz=700 distance_m=2000",
      job::joined(
          {link_keys("35", radio::rural_freq_range_mhz.max), {sight}, radio::countryside_keys()}),
      rma_terms};
}

Calculator indoor_office_calculator() {
  return {"indoor-office", "Mixed office, TR 38.901", "freq_mhz=26000 distance_m=20",
          link_keys("3"), [](const job::Section& in) {
            return link_terms(in, radio::indoor_office_model(in.number("freq_mhz")));
          }};
}

Calculator abg_calculator() {
  return {"abg",
          "The alpha-beta-gamma model",
          "freq_mhz=26000 distance_m=100",
          {frequency_key(1, 1e6), slant_distance_key(),
           job::number("alpha", {0, 10}, "Exponent of distance.").with_default("3.4"),
           job::number("beta_db", {-100, 200}, "Loss at 1 m and 1 GHz.").with_default("19.2"),
           job::number("gamma", {0, 10}, "Exponent of frequency.").with_default("2.3")},
          [](const job::Section& in) -> Terms {
            const auto law = radio::abg_law(in.number("alpha"), in.number("beta_db"),
                                            in.number("gamma"), 0.0, in.number("freq_mhz"));
            return {{"loss_db", radio::median_loss_db(log10(in.number("distance_m")), law)}};
          }};
}

Calculator p1411_calculator() {
  return {"p1411",
          "Short paths in cities, the site-general model of P.1411",
          "freq_mhz=28000 distance_m=300",
          {frequency_key(800, 73'000), slant_distance_key(),
           job::choice("path", {"over-roofs", "street-canyon"},
                       "Whether the higher end is above the roofs or in the street.")
               .with_default("over-roofs")},
          [](const job::Section& in) -> Terms {
            const radio::CityBlock block(in.text("path") == "over-roofs"
                                             ? radio::ShortPath::over_roofs
                                             : radio::ShortPath::street_canyon,
                                         in.number("freq_mhz"));
            const double decades = log10(in.number("distance_m"));
            return {{"los_db", radio::median_loss_db(decades, block.clear)},
                    {"nlos_db", radio::median_loss_db(decades, block.obstructed)},
                    {"los_shadowing_db", block.clear.shadowing_db},
                    {"nlos_shadowing_db", block.obstructed.shadowing_db}};
          }};
}

Calculator rooftop_calculator() {
  return {
      "rooftop",
      "The median loss to a dish on a roof, before building entry",
      "freq_mhz=40000 x_m=150 y_m=40 below_dish_m=15",
      {frequency_key(800, 73'000),
       job::number("x_m", {-1e5, 1e5}, "Horizontal offset of the station from the dish, along x."),
       job::number("y_m", {-1e5, 1e5}, "Horizontal offset of the station from the dish, along y.")
           .with_default("0"),
       job::number("below_dish_m", {-1000, 1000}, "How far the station is below the dish.")},
      [](const job::Section& in) -> Terms {
        const radio::CityBlock block(radio::ShortPath::over_roofs, in.number("freq_mhz"));
        const double x_m = in.number("x_m");
        const double y_m = in.number("y_m");
        const double below_m = in.number("below_dish_m");
        const double distance_m = std::hypot(x_m, y_m, below_m);
        if (distance_m == 0.0) in.fail("x_m", "puts both antennas in one place");
        const bool is_under_dish = radio::is_in_building(x_m, y_m);
        const double basic_db = radio::over_roofs_loss_db(distance_m, 0.0, block);
        const double floors_db = is_under_dish ? radio::floors_loss_db(below_m) : 0.0;
        const double edge_db =
            is_under_dish ? 0.0 : radio::roof_edge_loss_db(x_m, y_m, below_m, block);
        return {{"loss_db", basic_db + floors_db + edge_db},
                {"basic_db", basic_db},
                {"floors_db", floors_db},
                {"roof_edge_db", edge_db}};
      }};
}

}  // namespace guardband::api
