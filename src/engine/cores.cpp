#include "engine/cores.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <sched.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <set>

#include "engine/decisions.hpp"

namespace guardband::engine {
namespace {

/// Where one rank runs, and the cores that it may use.
struct RankCores {
  std::string host;
  std::vector<int> cores;
  int threads = 0;  ///< Zero until it is decided.

  template <class Archive>
  void serialize(Archive& archive, unsigned /*version*/) {
    archive& host& cores& threads;
  }
};

std::vector<int> allowed_cores() {
  std::set<int> cores;
  // Where OpenMP binds its threads, the main thread's own mask has shrunk to one place.
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> ids(static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, ids.data());
    cores.insert(ids.begin(), ids.end());
  }
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof(mask), &mask) == 0) {
    for (int core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &mask)) cores.insert(core);
    }
  }
  return {cores.begin(), cores.end()};
}

RankCores cores_of_this_rank(int threads_asked) {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  if (threads_asked == 0 && std::getenv("OMP_NUM_THREADS") != nullptr)
    threads_asked = omp_get_max_threads();
  return {host.data(), allowed_cores(), threads_asked};
}

/// Decides the threads of the ranks of one host, and says whether they must share cores.
bool divide_cores(const std::vector<RankCores*>& ranks) {
  std::map<int, int> ranks_on_core;
  for (const RankCores* rank : ranks) {
    for (const int core : rank->cores) ++ranks_on_core[core];
  }
  bool is_crowded = false;
  std::size_t threads = 0;
  for (RankCores* rank : ranks) {
    double own_cores = 1e-6;
    for (const int core : rank->cores) own_cores += 1.0 / ranks_on_core[core];
    if (rank->threads == 0) rank->threads = std::max(static_cast<int>(own_cores), 1);
    threads += static_cast<std::size_t>(rank->threads);
    is_crowded = is_crowded || rank->threads > std::ssize(rank->cores);
  }
  return is_crowded || threads > ranks_on_core.size();
}

}  // namespace

ThreadAllocation allocate_threads(const Ranks& ranks, int threads_asked) {
  const RankCores own = cores_of_this_rank(threads_asked);
  std::vector<RankCores> all = gathered(ranks, own);
  std::map<std::string, std::vector<RankCores*>> by_host;
  for (RankCores& rank : all) by_host[rank.host].push_back(&rank);

  ThreadAllocation allocation{.host = own.host};
  std::vector<std::string> crowded_hosts;
  for (const auto& [host, on_host] : by_host) {
    if (divide_cores(on_host)) crowded_hosts.push_back(host);
  }
  if (!crowded_hosts.empty()) {
    allocation.warnings.push_back(
        fmt::format("ranks or threads share cores on {} of {} hosts, first on {}; use fewer, or "
                    "check the binding",
                    crowded_hosts.size(), by_host.size(), crowded_hosts.front()));
  }
  std::vector<std::string> threads;
  threads.reserve(all.size());
  for (const RankCores& rank : all) threads.push_back(std::to_string(rank.threads));
  allocation.threads = std::stoi(ranks.scatter(threads));
  return allocation;
}

}  // namespace guardband::engine
