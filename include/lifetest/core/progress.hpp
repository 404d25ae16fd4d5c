#pragma once

#include <cstdint>
#include <functional>

namespace lifetest {

/// Told how much of a long job is done, on the caller's thread, and last with `done` equal to `total` unless the job is
/// stopped. An exception that it throws ends the job.
using progress_callback = std::function<void(std::uint64_t done, std::uint64_t total)>;

}  // namespace lifetest
