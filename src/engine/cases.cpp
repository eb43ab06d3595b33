#include "guardband/engine/cases.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/decisions.hpp"
#include "guardband/core/provenance.hpp"

namespace boost::serialization {

template <class Archive>
void serialize(Archive& archive, guardband::engine::Workload& work, unsigned /*version*/) {
  archive& work.item_count& work.item_noun& work.extension_key& work.max_range;
  archive& work.rank_memory_mb& work.thread_memory_mb& work.notes& work.criteria;
  archive& work.has_stages& work.is_regional& work.pass_count& work.result_mb& work.maps_mb;
  archive& work.tallies_key;
}

}  // namespace boost::serialization

namespace guardband::engine {

namespace {

constexpr std::size_t max_kept_studies = 8;

/// What one rank found in its run of the cases.
struct CheckedBlock {
  std::vector<Workload> workloads;
  std::vector<std::size_t> telling_cases;  ///< Those that told the job something new.

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& workloads& telling_cases;
  }
};

}  // namespace

Cases::Cases(job::Job job, StudyReader reader, core::Kernel kernel)
    : Cases(std::move(job), std::move(reader), kernel, Ranks::alone(), [] {}) {}

Cases::Cases(job::Job job, StudyReader reader, core::Kernel kernel, const Ranks& ranks,
             const std::function<void()>& before_case)
    : job_(std::move(job)),
      reader_(std::move(reader)),
      kernel_(kernel),
      workloads_(job_.case_count()),
      kept_(std::min(workloads_.size(), max_kept_studies)) {
  const bool is_shared = ranks.size() > 1 && workloads_.size() > max_kept_studies;
  const auto start_of = [&](int rank) { return workloads_.size() * rank / ranks.size(); };
  const std::size_t first = is_shared ? start_of(ranks.rank()) : 0;
  const std::size_t end = is_shared ? start_of(ranks.rank() + 1) : workloads_.size();
  CheckedBlock own;
  ranks.together([&] {
    for (std::size_t index = first; index < end; ++index) {
      before_case();
      if (check(index) || index == first) own.telling_cases.push_back(index);
      if (is_shared) own.workloads.push_back(workloads_[index]);
    }
  });
  if (!is_shared) return;

  // Reading those cases in order leaves rank 0's job just as reading all of them would.
  std::vector<CheckedBlock> blocks = gathered(ranks, own);
  auto next = workloads_.begin();
  std::vector<std::size_t> telling;
  for (CheckedBlock& block : decide(ranks, [&] { return std::move(blocks); })) {
    next = std::ranges::move(block.workloads, next).out;
    telling.insert(telling.end(), block.telling_cases.begin(), block.telling_cases.end());
  }
  ranks.together([&] {
    for (const std::size_t index : telling) {
      before_case();
      if (index < first || index >= end) check(index);
    }
  });
}

bool Cases::check(std::size_t case_index) {
  const auto count_notes = [&] { return job_.note_count() + core::input_file_count(); };
  const std::size_t notes_before = count_notes();
  try {
    std::unique_ptr<Study> study = reader_(job_, case_index, kernel_);
    workloads_[case_index] = study->workload();
    (case_index < kept_.size() ? kept_[case_index] : last_) = std::move(study);
  } catch (const core::InputError& error) {
    if (label(case_index).empty()) throw;
    throw core::InputError(fmt::format("{} (in the case {})", error.what(), label(case_index)));
  }
  return count_notes() != notes_before;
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
  std::unique_ptr<Study> study = reader_(job_, case_index, kernel_);
  last_.reset();
  return study;
}

}  // namespace guardband::engine
