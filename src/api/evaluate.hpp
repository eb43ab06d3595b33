#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

namespace guardband::api {

struct EvalRequest {
  std::string model;                     ///< Empty to list the models.
  std::vector<std::string> assignments;  ///< KEY=VALUE; they hold for all cases.
  std::filesystem::path cases;           ///< Empty for one case.
};

/// Prints CSV, and nothing unless every case is good. A model alone prints its keys instead.
void run_eval(const EvalRequest& request, std::ostream& out, std::ostream& messages);

}  // namespace guardband::api
