#pragma once

// The vector path of those models that have one. Such a model is a struct with a function template
// `loss_of(model, query)`, and is named in `LaneFormula`.

#include <variant>

#include "scene/paths/path_model.hpp"

namespace guardband::scene {

struct FreeSpace;
struct HataPath;
struct LossTable;
struct Rooftop;
struct RuralPath;
struct SlantAtmosphere;
struct Surroundings;

using LaneFormula =
    std::variant<const FreeSpace*, const HataPath*, const LossTable*, const Rooftop*,
                 const RuralPath*, const SlantAtmosphere*, const Surroundings*>;

/// Fills in the block's losses. Surroundings add to those that are there.
void loss_on_lanes(LaneFormula formula, const PathBlock<float>& block);

template <class Formula>
class FormulaModel : public PathModel {
 public:
  FormulaModel(PathTraits traits, Formula formula)
      : PathModel(std::move(traits)), formula_(std::move(formula)) {}

  [[nodiscard]] PathLoss<double> loss(const PathQuery<double>& query) const override {
    return loss_of(formula_, query);
  }
  void loss_block(const PathBlock<float>& block) const override { loss_on_lanes(&formula_, block); }

 protected:
  [[nodiscard]] const Formula& formula() const { return formula_; }

 private:
  Formula formula_;
};

}  // namespace guardband::scene
