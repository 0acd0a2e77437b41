// This file parses the command line with getopt_long(), and holds the text of the help.
#include "arguments.hpp"

#include <getopt.h>

#include <algorithm>
#include <charconv>
#include <cstdio>

#include "errors.hpp"
#include "properties/typed_text.hpp"
#include "text.hpp"

namespace xbin::cli {
namespace {

/// The names are in the order of JobKind.
const std::vector<std::string> kJobNames = {"blur", "sharpen", "edges", "faces", "background"};

constexpr const char* kUsage = R"(Usage: xbinomial JOB INPUT... [-o OUTPUT] [OPTION...]

Filters photographs, videos and folders of them.

Jobs:
  blur          Blurs, pixelates or paints over the picture, or its --regions
  sharpen       Sharpens it
  edges         Shows its edges
  faces         Hides the faces
  background    Hides all but the people

Options:
  -o, --output PATH   The file to write, whose ending names its format, or a folder. Without it,
                      each result lies beside its input, with the job's name added
  --overwrite         Replaces outputs that exist
  --allow-loss        Goes on where sound, frames, pages, depth or colours cannot be kept
  -h, --help          After a job, also lists that job's own options
  --version
)";

constexpr const char* kFacesUsage = R"(
To check and correct the faces of one input:
  --find FILE.json    Writes only the tracks, and a numbered sheet of their faces beside them
  --tracks FILE.json  Covers what that file lists, and runs no network
  --keep 3,7          Leaves these of its tracks sharp
)";

/// getopt_long() returns these codes for the long options. The job's property with index i has the
/// code kFirstProperty + i.
enum Code { kOverwrite = 256, kAllowLoss, kFind, kTracks, kKeep, kFirstProperty };

void printHelp(JobKind job, const OptionReader& reader) {
  std::printf("%s%s\nThis job's options, which are the properties of its GStreamer element:\n%s",
              kUsage, job == JobKind::Faces ? kFacesUsage : "", reader.describe().c_str());
}

void addTrackNumbers(const std::string& text, std::set<int>& numbers) {
  const std::string typed = properties::plain(text);
  for (const std::string_view word : properties::split(typed, ",; ")) {
    if (word.empty()) continue;
    int number = 0;
    const auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), number);
    if (fault != std::errc() || end != word.data() + word.size())
      throw UsageError("--keep is \"" + text + "\", but must list numbers of tracks, as in 3,7.");
    numbers.insert(number);
  }
}

std::filesystem::path pathAfter(const char* option, const std::string& value) {
  if (value.empty()) throw UsageError(std::string(option) + " needs a file's name.");
  return value;
}

void checkCombination(const Arguments& given) {
  if (given.inputs.empty()) throw UsageError("Name a photograph, a video or a folder.");
  if (!given.keep.empty() && given.tracks.empty())
    throw UsageError("--keep needs --tracks, with the file that --find has written.");
  if (!given.find.empty() && !(given.tracks.empty() && given.output.empty()))
    throw UsageError("--find writes only tracks and their sheet, so it takes no --tracks or -o.");
  if ((!given.find.empty() || !given.tracks.empty()) &&
      (given.inputs.size() > 1 || std::filesystem::is_directory(given.inputs[0])))
    throw UsageError("A file of tracks belongs to one input, so name a single file.");
}

}  // namespace

std::optional<Arguments> parseArguments(int count, char** words) {
  Arguments arguments;
  arguments.jobName = count > 1 ? words[1] : "";
  if (arguments.jobName == "--version") {
    std::puts("xbinomial " XBINOMIAL_VERSION);
    return {};
  }
  if (arguments.jobName == "-h" || arguments.jobName == "--help") {
    std::fputs(kUsage, stdout);
    return {};
  }
  const auto name = std::ranges::find(kJobNames, arguments.jobName);
  if (name == kJobNames.end())
    throw UsageError("The first word must be a job: " + listed(kJobNames, " or ") +
                     ". See xbinomial --help.");
  arguments.job = static_cast<JobKind>(name - kJobNames.begin());

  std::vector<option> known = {{"output", required_argument, nullptr, 'o'},
                               {"help", no_argument, nullptr, 'h'},
                               {"overwrite", no_argument, nullptr, kOverwrite},
                               {"allow-loss", no_argument, nullptr, kAllowLoss}};
  if (arguments.job == JobKind::Faces) {
    known.push_back({"find", required_argument, nullptr, kFind});
    known.push_back({"tracks", required_argument, nullptr, kTracks});
    known.push_back({"keep", required_argument, nullptr, kKeep});
  }
  OptionReader reader(arguments.job);
  for (int i = 0; i < std::ssize(reader.specs()); ++i)
    known.push_back({reader.specs()[i]->name, required_argument, nullptr, kFirstProperty + i});
  known.push_back({});

  optind = 2;
  // The leading dash makes getopt_long() return each input with the code 1. The colon stops it from
  // printing messages of its own, and makes it return ':' for a missing value.
  for (int code = 0, at = optind;
       (code = getopt_long(count, words, "-:ho:", known.data(), nullptr)) != -1; at = optind) {
    switch (code) {
      case 1:
        arguments.inputs.push_back(pathAfter("An input", optarg));
        break;
      case 'o':
        arguments.output = pathAfter("-o", optarg);
        break;
      case 'h':
        printHelp(arguments.job, reader);
        return {};
      case kOverwrite:
        arguments.overwrite = true;
        break;
      case kAllowLoss:
        arguments.allowLoss = true;
        break;
      case kFind:
        arguments.find = pathAfter("--find", optarg);
        break;
      case kTracks:
        arguments.tracks = pathAfter("--tracks", optarg);
        break;
      case kKeep:
        addTrackNumbers(optarg, arguments.keep);
        break;
      case ':':
        throw UsageError(std::string(words[at]) + " needs a value.");
      case '?':
        throw UsageError(arguments.jobName + " has no option " + words[at] + ". \"xbinomial " +
                         arguments.jobName + " --help\" lists those that it has.");
      default:
        reader.set(code - kFirstProperty, optarg);
    }
  }
  arguments.inputs.insert(arguments.inputs.end(), words + optind, words + count);
  arguments.options = reader.options();
  checkCombination(arguments);
  return arguments;
}

}  // namespace xbin::cli
