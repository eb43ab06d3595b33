#include "engine/checkpoint.hpp"

#include <fmt/core.h>

#include <array>
#include <fstream>
#include <optional>
#include <system_error>

#include "engine/archive.hpp"
#include "engine/plain_bytes.hpp"
#include "engine/scratch_file.hpp"
#include "guardband/core/error.hpp"
#include "guardband/core/provenance.hpp"
#include "guardband/results/result_file.hpp"
#include "guardband/results/staged_file.hpp"

namespace guardband::engine {
namespace {

constexpr std::string_view state_signature = "guardband-checkpoint\n";
constexpr std::uint64_t state_format_version = 3;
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

/// The third frame, from format version 3 on: for each case, the items that are done ahead.
using AheadFrame = std::vector<std::vector<ItemRange>>;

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

/// Up to version 2, the pieces go case by case, and an empty frame ends those of each.
void read_pieces_by_case(FrameReader& frames, RunState& state) {
  for (CaseState& one : state.cases) {
    for (std::string piece; !(piece = frames.next()).empty();) one.tallies.add_piece(piece);
  }
}

void read_numbered_pieces(FrameReader& frames, RunState& state) {
  for (std::string frame; !(frame = frames.next()).empty();) take_piece(frame, state.cases);
}

}  // namespace

void write_state(const Ranks& ranks, const RunState& state, bool with_partials,
                 const Ranks::Delivery& write) {
  std::string digest;
  const auto write_frame = [&](const std::string& bytes) {
    digest = chained_digest(digest, bytes);
    write(plain_bytes(std::uint64_t{bytes.size()}) + bytes + digest);
  };
  ranks.on_leader([&] {
    write(std::string(state_signature) + plain_bytes(state_format_version));
    StateHeader header{state.identity, state.shard, state.elapsed_s, {}};
    ModelFrame model{state.identity.model_revision, state.assumptions};
    AheadFrame ahead;
    for (const CaseState& one : state.cases) {
      header.item_counts.insert(header.item_counts.end(), {one.first, one.done, one.end});
      if (with_partials) model.stages.push_back(one.stages);
      ahead.push_back(one.ahead);
    }
    for (const std::string& frame : {to_archive(header), to_archive(model), to_archive(ahead)})
      write_frame(frame);
  });
  ranks.funnel(
      [&](const Ranks::Delivery& deliver) {
        for (std::uint64_t index = 0; with_partials && index < state.cases.size(); ++index)
          deliver_pieces(index, state.cases[index].tallies, deliver);
      },
      write_frame);
  ranks.on_leader([&] { write_frame(""); });
}

void write_checkpoint(const Ranks& ranks, const RunState& state,
                      const std::filesystem::path& file) {
  std::optional<results::StagedFile> staged;
  std::ofstream out;
  const auto check = [&] {
    if (!out)
      throw std::system_error(errno, std::generic_category(), "cannot write " + file.string());
  };
  ranks.on_leader([&] { out.open(staged.emplace(file).path(), std::ios::binary); });
  write_state(ranks, state, true, [&](const std::string& bytes) {
    out << bytes;
    check();
  });
  ranks.on_leader([&] {
    out.close();
    check();
    staged->commit();
  });
}

RunState read_state(std::istream& in, const std::filesystem::path& source) {
  FrameReader frames(in, source);
  const auto header = from_archive<StateHeader>(frames.next());
  const auto model = frames.version() == 1 ? ModelFrame{} : from_archive<ModelFrame>(frames.next());
  RunState state{header.identity, header.shard, header.elapsed_s, model.assumptions};
  state.identity.model_revision = model.revision;
  const auto ahead = frames.version() < 3 ? AheadFrame{} : from_archive<AheadFrame>(frames.next());
  const std::vector<std::uint64_t>& counts = header.item_counts;
  for (std::size_t i = 0; i < counts.size() / 3; ++i) {
    CaseState& one =
        state.cases.emplace_back(CaseState{{counts[3 * i], counts[3 * i + 1], counts[3 * i + 2]}});
    if (i < ahead.size()) one.ahead = ahead[i];
    if (i < model.stages.size()) one.stages = model.stages[i];
  }
  (frames.version() < 3 ? read_pieces_by_case : read_numbered_pieces)(frames, state);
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
