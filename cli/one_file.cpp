// This file connects an input (Media), a Job and an OutputFile, and words the line that reports the
// result.
#include "one_file.hpp"

#include "console.hpp"
#include "files/input_file.hpp"
#include "files/output_file.hpp"
#include "jobs/job.hpp"
#include "text.hpp"
#include "tracks/finding.hpp"
#include "tracks/tracks_file.hpp"

namespace xbin::cli {
namespace {

namespace fs = std::filesystem;

Target targetOf(const fs::path& output, const Arguments& arguments) {
  const video::Settings& settings = arguments.options.settings;
  return {.format = endingOf(output),
          .anonymous = arguments.job == JobKind::Faces || arguments.job == JobKind::Background,
          .needsAlpha = settings.mode == video::Mode::Fill && settings.fillColor >> 24 < 255};
}

/// Takes the tracks from --tracks, or else finds them in a first pass over the input.
std::unique_ptr<Job> facesJobFor(Media& media, const fs::path& input, const Arguments& arguments,
                                 Networks& networks) {
  if (arguments.tracks.empty()) {
    Progress progress(input.string() + ", finding faces", media.describe().seconds);
    return makeFacesJob(
        findTracks(media, networks.faces(), trackerSettingsOf(arguments.options), progress), {},
        arguments.options);
  }
  Tracks tracks = readTracks(arguments.tracks, input, media.describe());
  for (const int id : arguments.keep) {
    if (!tracks.contains(id)) {
      throw std::runtime_error("--keep names track " + std::to_string(id) + ", but " +
                               arguments.tracks.string() + " has none of that number.");
    }
  }
  return makeFacesJob(std::move(tracks), arguments.keep, arguments.options);
}

std::unique_ptr<Job> jobFor(Media& media, const fs::path& input, const Arguments& arguments,
                            Networks& networks) {
  checkRegions(arguments.options, media.describe());
  if (arguments.job == JobKind::Faces) return facesJobFor(media, input, arguments, networks);
  if (arguments.job == JobKind::Background)
    return makeBackgroundJob(networks, arguments.options, media.describe().moves);
  return makeFilterJob(arguments.options);
}

/// Filters and writes all pictures. It reads one picture ahead, since a job needs to know when each
/// picture ends. `seconds` is the input's length.
void runJob(Job& job, WritingPass& pass, double seconds, Progress& progress) {
  double previous = 0;
  for (std::unique_ptr picture = pass.next(); picture;) {
    std::unique_ptr following = pass.next();
    const double time = picture->time;
    // The last picture lasts as long as the one before it, or until the input's end if that is
    // later.
    job.apply(*picture, following ? following->time : std::max(2 * time - previous, seconds));
    previous = time;
    progress.show(time);
    pass.write(std::exchange(picture, std::move(following)));
  }
  pass.finish();
}

}  // namespace

fs::path checkedOutput(const Media& media, const Task& task, const Arguments& arguments) {
  fs::path output = task.output;
  if (!task.isOutputNamed && endingOf(output) != media.describe().format)
    output.replace_extension(media.describe().format);
  if (endingOf(output).empty()) {
    throw std::runtime_error("The output " + output.string() + " needs an ending, such as ." +
                             media.describe().format + ", or a slash if it is a folder.");
  }
  const Omissions omissions = media.omissions(targetOf(output, arguments));
  if (!omissions.losses.empty() && !arguments.allowLoss) {
    throw std::runtime_error(output.string() + " would lose " + listed(omissions.losses) +
                             ". Choose another format, or add --allow-loss.");
  }
  return output;
}

std::string filterFile(Media& media, const Task& task, const Arguments& arguments,
                       Networks& networks) {
  const Target target = targetOf(task.output, arguments);
  if (!task.isOutputNamed && task.output.has_parent_path())
    fs::create_directories(task.output.parent_path());
  OutputFile file(task.output, arguments.overwrite);
  const std::unique_ptr job = jobFor(media, task.input, arguments, networks);
  Progress progress(task.input.string() + ", writing", media.describe().seconds);
  runJob(*job, *media.rewrite(target, file.unfinished()), media.describe().seconds, progress);
  std::string conclusion = job->conclude();
  file.commit();

  auto [missing, leftOut, remarks] = media.omissions(target);
  for (const std::string& remark : remarks) conclusion += " " + remark;
  missing.insert(missing.end(), leftOut.begin(), leftOut.end());
  return "Wrote " + task.output.string() + "." + conclusion +
         (missing.empty() ? "" : " Left out " + listed(missing) + ".");
}

fs::path sheetBeside(const fs::path& tracks) {
  return tracks.parent_path() / (tracks.stem().string() + "-sheet.png");
}

std::string findInFile(Media& media, const fs::path& input, const Arguments& arguments,
                       Networks& networks) {
  OutputFile tracksFile(arguments.find, arguments.overwrite);
  OutputFile sheetFile(sheetBeside(arguments.find), arguments.overwrite);
  Sheet sheet;
  Progress progress(input.string() + ", finding faces", media.describe().seconds);
  const Tracks tracks =
      findTracks(media, networks.faces(), trackerSettingsOf(arguments.options), progress, &sheet);
  writeTracks(tracksFile.unfinished(), tracks, input, media.describe());
  sheet.write(sheetFile.unfinished(), tracks, media.describe().moves);
  sheetFile.commit();
  tracksFile.commit();
  return "Wrote " + arguments.find.string() + " and " + sheetBeside(arguments.find).string() +
         ". Found " + counted(tracks.size(), "face") + ".";
}

}  // namespace xbin::cli
