#pragma once

#include <type_traits>

#include "engine/archive.hpp"
#include "guardband/engine/ranks.hpp"

namespace guardband::engine {

/// Rank 0 answers the question, and every rank gets the answer or the error.
template <class Question>
[[nodiscard]] std::invoke_result_t<Question> decide(const Ranks& ranks, const Question& question) {
  if (ranks.size() == 1) return question();
  std::string answer;
  ranks.on_leader([&] { answer = to_archive(question()); });
  return from_archive<std::invoke_result_t<Question>>(ranks.broadcast(answer));
}

/// Rank 0 gets the value of every rank; the others get none.
template <class Value>
[[nodiscard]] std::vector<Value> gathered(const Ranks& ranks, const Value& own) {
  std::vector<Value> all;
  for (const std::string& archive : ranks.gather(to_archive(own)))
    all.push_back(from_archive<Value>(archive));
  return all;
}

}  // namespace guardband::engine
