#include "guardband/engine/cases.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace guardband::engine {

Cases::Cases(job::Job job, StudyReader reader, core::Kernel kernel)
    : job_(std::move(job)), reader_(std::move(reader)), kernel_(kernel) {
  constexpr std::size_t max_kept = 8;
  for (std::size_t index = 0; index < job_.case_count(); ++index) {
    try {
      std::unique_ptr<Study> study = reader_(job_, index, kernel_);
      workloads_.push_back(study->workload());
      if (index < max_kept) kept_.push_back(std::move(study));
    } catch (const core::InputError& error) {
      if (label(index).empty()) throw;
      throw core::InputError(fmt::format("{} (in the case {})", error.what(), label(index)));
    }
  }
}

std::uint64_t Cases::item_count() const {
  std::uint64_t count = 0;
  for (const Workload& workload : workloads_) count += workload.item_count;
  return count;
}

std::string Cases::extension_key() const {
  return std::ranges::any_of(workloads_, &Workload::has_stages) ? ""
                                                                : workloads_.front().extension_key;
}

std::string Cases::label(std::size_t case_index) const {
  const std::vector<std::string> keys = job_.swept_keys();
  const std::vector<job::SweptValue> values = job_.swept_values(case_index);
  std::string text;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    std::visit(
        [&](const auto& value) {
          text += fmt::format("{}{} = {}", i == 0 ? "" : ", ", keys[i], value);
        },
        values[i]);
  }
  return text;
}

job::Job Cases::read_other(std::string_view toml, const std::filesystem::path& file) const {
  return Cases(job_.with_text(toml, file), reader_, kernel_).job_;
}

std::unique_ptr<Study> Cases::take_study(std::size_t case_index) {
  if (case_index < kept_.size() && kept_[case_index]) return std::move(kept_[case_index]);
  return reader_(job_, case_index, kernel_);
}

}  // namespace guardband::engine
