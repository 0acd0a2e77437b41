// This file implements Pass and WritingPass for a video. Decoding and encoding each have a thread,
// so both overlap with the caller's filter.
#pragma once

#include "videos/planning/plan.hpp"

namespace xbin::cli::videos {

std::unique_ptr<Pass> readingPass(std::shared_ptr<const Source> source, int threads);

std::unique_ptr<WritingPass> writingPass(const std::shared_ptr<const Source>& source, Plan plan,
                                         const std::filesystem::path& file, int threads);

}  // namespace xbin::cli::videos
