#pragma once

// Documentation made from the declarations that check a job.

#include <string>

#include "guardband/job/job.hpp"

namespace guardband::api {

/// Markdown tables of these keys and of all the tables below them.
[[nodiscard]] std::string key_tables(const job::Keys& keys);

/// The text of docs/job-reference.md.
[[nodiscard]] std::string job_reference(const job::StudyKeys& studies);

}  // namespace guardband::api
