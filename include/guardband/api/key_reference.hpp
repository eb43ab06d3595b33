#pragma once

// Documentation made from the declarations that check a job.

#include <string>

#include "guardband/job/keys.hpp"

namespace guardband::api {

/// Markdown tables of these keys and of all the tables below them.
[[nodiscard]] std::string key_tables(const job::Keys& keys);

/// Every key of every study, as Markdown: the text of docs/job-reference.md.
[[nodiscard]] std::string job_reference();

}  // namespace guardband::api
