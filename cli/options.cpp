// This file parses and describes options by their GParamSpecs, which properties/specs.cpp declares.
#include "options.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>

#include "errors.hpp"
#include "properties/typed_text.hpp"

namespace xbin::cli {
namespace {

using properties::Id;

/// Returns the specs of the job's element, with the command's own defaults. They are never freed,
/// like those of a GObject class.
properties::Specs specsOf(JobKind job) {
  if (job == JobKind::Faces) return properties::faceSpecs();
  if (job == JobKind::Background) return properties::backgroundSpecs();
  properties::Specs specs = properties::plainSpecs();
  G_PARAM_SPEC_UINT(specs[Id::kThreads])->default_value = 0;
  G_PARAM_SPEC_ENUM(specs[Id::kMode])->default_value =
      static_cast<int>(job == JobKind::Sharpen ? video::Mode::Sharpen
                       : job == JobKind::Edges ? video::Mode::Edge
                                               : video::Mode::Blur);
  return specs;
}

/// Returns whether the job has an option for this property.
bool offers(JobKind job, guint id) {
  const auto isAmong = [&](std::initializer_list<Id> ids) {
    return std::ranges::count(ids, id) > 0;
  };
  if (job == JobKind::Faces || job == JobKind::Background) return true;
  // These properties concern the boxes of an upstream detector, which a file does not have.
  if (isAmong({Id::kRoiTypes, Id::kOnNoDetection, Id::kRegionHold, Id::kRegionHoldTime}))
    return false;
  return job == JobKind::Blur || !isAmong({Id::kMode, Id::kFillColor});
}

bool isColour(GParamSpec* spec) { return std::string_view(spec->name) == "fill-color"; }

/// Describes the values that the property takes, as in "a whole number from 1 to 8".
std::string valuesOf(GParamSpec* spec) {
  std::ostringstream text;
  const auto range = [&](const char* kind, const auto* typed) {
    text << kind << " from " << typed->minimum << " to " << typed->maximum;
  };
  if (isColour(spec)) return "0xAARRGGBB";
  if (G_IS_PARAM_SPEC_DOUBLE(spec)) range("a number", G_PARAM_SPEC_DOUBLE(spec));
  if (G_IS_PARAM_SPEC_INT(spec)) range("a whole number", G_PARAM_SPEC_INT(spec));
  if (G_IS_PARAM_SPEC_UINT(spec)) text << "a whole number from 0 up";
  if (G_IS_PARAM_SPEC_BOOLEAN(spec)) text << "true|false";
  if (G_IS_PARAM_SPEC_STRING(spec)) text << "a text";
  if (G_IS_PARAM_SPEC_ENUM(spec)) {
    const GEnumClass* choices = G_PARAM_SPEC_ENUM(spec)->enum_class;
    for (guint i = 0; i < choices->n_values; ++i)
      text << (i == 0 ? "" : "|") << choices->values[i].value_nick;
  }
  return text.str();
}

/// Returns the default as text. It is empty for a string property, which is unset by default.
std::string defaultOf(GParamSpec* spec) {
  std::ostringstream text;
  const GValue* value = g_param_spec_get_default_value(spec);
  if (isColour(spec)) text << std::hex << std::showbase;
  if (G_VALUE_HOLDS_DOUBLE(value)) text << g_value_get_double(value);
  if (G_VALUE_HOLDS_INT(value)) text << g_value_get_int(value);
  if (G_VALUE_HOLDS_UINT(value)) text << g_value_get_uint(value);
  if (G_VALUE_HOLDS_BOOLEAN(value)) text << (g_value_get_boolean(value) ? "true" : "false");
  if (G_VALUE_HOLDS_ENUM(value)) {
    text << g_enum_get_value(G_PARAM_SPEC_ENUM(spec)->enum_class, g_value_get_enum(value))
                ->value_nick;
  }
  return text.str();
}

/// Returns the number that a word stands for, if any. Enum values and booleans count as numbers.
std::optional<double> numberFor(GParamSpec* spec, const std::string& word) {
  if (G_IS_PARAM_SPEC_ENUM(spec)) {
    const GEnumValue* choice =
        g_enum_get_value_by_nick(G_PARAM_SPEC_ENUM(spec)->enum_class, word.c_str());
    if (choice != nullptr) return choice->value;
  }
  if (G_IS_PARAM_SPEC_BOOLEAN(spec)) {
    if (word == "true" || word == "yes" || word == "1") return 1;
    if (word == "false" || word == "no" || word == "0") return 0;
    return {};
  }
  char* end = nullptr;
  const double number = g_ascii_strtod(word.c_str(), &end);
  if (word.empty() || *end != '\0' || !std::isfinite(number)) return {};
  return number;
}

/// Parses the text into `value`, and returns whether the property takes it.
bool parseValue(GParamSpec* spec, const std::string& text, GValue* value) {
  if (G_VALUE_HOLDS_STRING(value)) {
    g_value_set_string(value, text.c_str());
    return true;
  }
  const std::optional number = numberFor(spec, properties::caseFolded(properties::trimmed(text)));
  if (!number) return false;
  const bool fits = G_VALUE_HOLDS_UINT(value) ? 0 <= *number && *number <= G_MAXUINT
                                              : std::abs(*number) <= G_MAXINT;
  if (!fits || (!G_VALUE_HOLDS_DOUBLE(value) && *number != std::floor(*number))) return false;
  properties::putNumber(*number, value);
  return g_param_value_validate(spec, value) == FALSE;
}

}  // namespace

OptionReader::OptionReader(JobKind job) : job_(job), byId_(specsOf(job)), values_(byId_) {
  for (guint id = 1; id < byId_.size(); ++id) {
    if (byId_[id] != nullptr && offers(job, id)) specs_.push_back(byId_[id]);
  }
}

std::string OptionReader::describe() const {
  std::string lines;
  for (GParamSpec* spec : specs_) {
    const std::string initial = defaultOf(spec);
    lines += std::string("  --") + spec->name + " <" + valuesOf(spec) + ">" +
             (initial.empty() ? "" : ", by default " + initial) + "\n      " +
             g_param_spec_get_blurb(spec) + "\n";
  }
  return lines;
}

void OptionReader::set(std::size_t index, const std::string& text) {
  GParamSpec* spec = specs_.at(index);
  GValue value = G_VALUE_INIT;
  const std::unique_ptr<GValue, decltype(&g_value_unset)> owner(
      g_value_init(&value, spec->value_type), g_value_unset);
  if (!parseValue(spec, text, &value)) {
    throw UsageError(std::string("--") + spec->name + " is \"" + text + "\", but must be " +
                     valuesOf(spec) + ".");
  }
  values_.set(std::ranges::find(byId_, spec) - byId_.begin(), &value);
}

Options OptionReader::options() const {
  const std::string model = values_.text(Id::kModel);
  Options options = {values_.snapshot(),
                     job_ == JobKind::Faces ? model : faceModelOfBackground(values_), model};
  for (const auto& [name, zones] : {std::pair("--regions", options.regions.get()),
                                    {"--keep-regions", options.keepRegions.get()}}) {
    if (!zones->fault.empty()) throw UsageError(name + (" is malformed: " + zones->fault) + ".");
  }
  return options;
}

}  // namespace xbin::cli
