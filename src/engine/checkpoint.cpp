#include "engine/checkpoint.hpp"

#include <fmt/core.h>

#include <array>

#include "engine/archive.hpp"
#include "engine/plain_bytes.hpp"
#include "engine/scratch_file.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/results/result_file.hpp"

namespace guardband::engine {
namespace {

constexpr std::string_view state_signature = "guardband-checkpoint\n";
constexpr std::uint64_t state_format_version = 2;
constexpr std::size_t digest_length = 64;

struct StateHeader {
  RunIdentity identity;
  std::string shard;
  double elapsed_s = 0.0;
  std::vector<std::uint64_t> item_counts;  ///< First, done and end of each case.

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& identity.job& identity.kernel& identity.instruction_set& identity.sha256_by_input;
    archive& shard& elapsed_s& item_counts;
  }
};

/// The second frame, from format version 2 on.
struct ModelFrame {
  std::int32_t revision = 1;
  std::vector<std::string> assumptions;
  std::vector<std::vector<FinishedStage>> stages{};  ///< Of each case, if it has its partials.

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& revision& assumptions& stages;
  }
};

/// Each frame's checksum covers the one before, so a lost or moved frame is detected.
std::string chained_digest(const std::string& earlier, const std::string& bytes) {
  return core::sha256_hex(earlier + core::sha256_hex(bytes));
}

class FrameReader {
 public:
  FrameReader(std::istream& in, const std::filesystem::path& source)
      : in_(in),
        source_(source),
        left_(static_cast<std::uint64_t>(
            std::max<std::streamoff>(in.seekg(0, std::ios::end).tellg(), 0))) {
    in_.seekg(0);
    if (take(state_signature.size()) != state_signature) refuse("it does not start as one");
    version_ = from_plain_bytes<std::uint64_t>(take(sizeof(std::uint64_t)));
    if (version_ < 1 || version_ > state_format_version) {
      refuse(fmt::format("it has format version {}, and this release reads versions 1 to {}",
                         version_, state_format_version));
    }
  }

  [[nodiscard]] std::uint64_t version() const { return version_; }

  std::string next() {
    std::string bytes = take(from_plain_bytes<std::uint64_t>(take(sizeof(std::uint64_t))));
    digest_ = chained_digest(digest_, bytes);
    if (take(digest_length) != digest_) refuse("a checksum is wrong");
    return bytes;
  }

  void expect_end() const {
    if (left_ != 0) refuse("it goes on past its end");
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw core::InputError(
        {source_},
        fmt::format("is damaged or not a usable checkpoint: {}. It is left as it is", cause));
  }

  std::string take(std::uint64_t count) {
    if (count > left_) refuse("it is cut off");
    left_ -= count;
    std::string bytes(count, '\0');
    if (!in_.read(bytes.data(), static_cast<std::streamsize>(count))) refuse("it cannot be read");
    return bytes;
  }

  std::istream& in_;
  const std::filesystem::path& source_;
  std::uint64_t left_;
  std::uint64_t version_ = 0;
  std::string digest_;
};

}  // namespace

void write_state(const RunState& state, bool with_partials, std::ostream& out) {
  out << state_signature << plain_bytes(state_format_version);
  std::string digest;
  const auto write_frame = [&](const std::string& bytes) {
    digest = chained_digest(digest, bytes);
    out << plain_bytes(std::uint64_t{bytes.size()}) << bytes << digest;
  };
  StateHeader header{state.identity, state.shard, state.elapsed_s, {}};
  for (const CaseState& one : state.cases)
    header.item_counts.insert(header.item_counts.end(), {one.first, one.done, one.end});
  write_frame(to_archive(header));
  ModelFrame model{state.identity.model_revision, state.assumptions};
  for (const CaseState& one : state.cases) {
    if (with_partials) model.stages.push_back(one.stages);
  }
  write_frame(to_archive(model));
  for (const CaseState& one : state.cases) {
    if (with_partials && (one.done > one.first || !one.stages.empty()))
      one.partial.for_each_piece(write_frame);
    write_frame("");
  }
}

RunState read_state(std::istream& in, const std::filesystem::path& source) {
  FrameReader frames(in, source);
  const auto header = from_archive<StateHeader>(frames.next());
  const auto model = frames.version() == 1 ? ModelFrame{} : from_archive<ModelFrame>(frames.next());
  RunState state{header.identity, header.shard, header.elapsed_s, model.assumptions};
  state.identity.model_revision = model.revision;
  const std::vector<std::uint64_t>& counts = header.item_counts;
  for (std::size_t i = 0; i + 2 < counts.size(); i += 3) {
    state.cases.push_back({counts[i], counts[i + 1], counts[i + 2]});
    if (i / 3 < model.stages.size()) state.cases.back().stages = model.stages[i / 3];
    for (std::string piece; !(piece = frames.next()).empty();)
      state.cases.back().partial.merge_piece(piece);
  }
  frames.expect_end();
  return state;
}

RunState read_state_of_result(const std::filesystem::path& result) {
  const results::ResultFile file(result);
  std::fstream bytes = open_scratch_file();
  file.copy_state(bytes);
  check_scratch_file(bytes.flush());
  return read_state(bytes, result);
}

}  // namespace guardband::engine
