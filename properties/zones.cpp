// Parses `regions`, with a message for each way of being malformed, and places its zones in a
// frame.
#include "properties/zones.hpp"

#include <glib.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "properties/typed_text.hpp"

namespace xbin::properties {
namespace {

constexpr std::size_t kMostZones = 10000;
constexpr std::size_t kMostCorners = 1000;
constexpr double kLargestNumber = 2147483648.0;

constexpr std::string_view kPolygon = "polygon";
constexpr std::string_view kOpening = "([{<";
constexpr std::string_view kClosing = ")]}>";

bool isAmong(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

bool isPolygon(std::string_view text) {
  return text.size() >= kPolygon.size() &&
         g_ascii_strncasecmp(text.data(), kPolygon.data(), kPolygon.size()) == 0;
}

/// Quotes a text for a message. A long one is cut short, between two UTF-8 characters.
std::string inQuotes(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  if (text.size() <= kLongest) return '"' + std::string(text) + '"';
  return '"' +
         std::string(text.data(),
                     g_utf8_find_prev_char(text.data(), text.data() + kLongest) - text.data()) +
         "...\"";
}

Zone::Number parseNumber(const std::string& name, std::string_view text, bool mayBeNegative) {
  const auto fail = [&](const char* problem) {
    throw std::invalid_argument(name + " is " + inQuotes(text) + ", " + problem);
  };
  const bool percent = text.ends_with('%');
  const std::string digits(trimmed(text.substr(0, text.size() - (percent ? 1 : 0))));
  char* end = nullptr;
  const double value = g_ascii_strtod(digits.c_str(), &end);
  if (digits.empty() || *end != '\0' ||
      digits.find_first_not_of("0123456789+-.eE") != std::string::npos)
    fail("but must be a number of pixels, or a percentage");
  if (std::abs(value) > kLargestNumber) fail("which is too large");
  if (value < 0 && !mayBeNegative) fail("but must not be negative");
  return {value, percent};
}

/// Returns the words between any number of separators. A percent sign stays with its number.
std::vector<std::string_view> wordsOf(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (const std::string_view word : split(text, separators)) {
    if (word == "%" && !words.empty()) {
      words.back() = {words.back().data(),
                      static_cast<std::size_t>(word.data() + 1 - words.back().data())};
    } else if (!word.empty()) {
      words.push_back(word);
    }
  }
  return words;
}

Zone parseBox(std::string_view text) {
  std::vector<std::string_view> parts =
      text.find(',') == std::string_view::npos ? wordsOf(text, " \t") : split(text, ",");
  if (parts.size() != 4) {
    throw std::invalid_argument(
        "it has " + std::to_string(parts.size()) +
        " part(s), but must have four, as in x,y,w,h;x,y,w,h, or be a polygon(x y, x y, x y)");
  }
  const auto number = [&](int i, const char* name) {
    return parseNumber(name, trimmed(parts[i], " \t\r\n\"'"), i < 2);
  };
  return {false, {number(0, "x"), number(1, "y"), number(2, "the width"), number(3, "the height")}};
}

Zone parsePolygon(std::string_view text) {
  text = trimmed(text.substr(kPolygon.size()));
  const auto count = [&](std::string_view letters) {
    return std::count_if(text.begin(), text.end(),
                         [&](char letter) { return isAmong(letter, letters); });
  };
  if (text.empty() || !isAmong(text[0], kOpening) || count(kOpening) != count(kClosing))
    throw std::invalid_argument(
        "its corners must stand in brackets, as in polygon(0 0, 50% 0, 20% 100%)");
  const std::vector<std::string_view> words = wordsOf(text, ", \t\r\n()[]{}<>");
  if (words.size() % 2 != 0 || words.size() < 6 || words.size() > 2 * kMostCorners) {
    throw std::invalid_argument("it has " + std::to_string(words.size()) +
                                " numbers, but must have an x and a y for each of 3 to " +
                                std::to_string(kMostCorners) + " corners");
  }
  Zone zone = {true, {}};
  for (std::size_t i = 0; i < words.size(); ++i) {
    zone.numbers.push_back(
        parseNumber((i % 2 == 0 ? "x of corner " : "y of corner ") + std::to_string(i / 2 + 1),
                    words[i], true));
  }
  return zone;
}

/// Throws if the zone's numbers look like fractions of the frame. Taken as pixels, they would cover
/// just one.
void rejectFractions(const Zone& zone) {
  const auto& all = zone.numbers;
  if (std::all_of(
          all.begin(), all.end(),
          [](auto number) { return !number.percent && number.value >= 0 && number.value <= 1; }) &&
      std::any_of(all.begin(), all.end(),
                  [](auto number) { return number.value > 0 && number.value < 1; })) {
    throw std::invalid_argument(
        "its numbers all lie in 0..1, but count pixels; for a share of the frame, write 25% and "
        "not 0.25");
  }
}

std::size_t endOfPolygon(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == ';') return at;
    depth += isAmong(text[at], kOpening) ? 1 : 0;
    if (isAmong(text[at], kClosing) && --depth <= 0) return at + 1;
  }
  return text.size();
}

/// Returns where the box at the start of the text ends. It continues past a line end if it still
/// lacks numbers, and a comma stands before or after that line end.
std::size_t endOfBox(std::string_view text) {
  int commas = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == ';' || isAmong(text[at], kClosing)) return at;
    commas += text[at] == ',' ? 1 : 0;
    if (!isAmong(text[at], "\r\n")) continue;
    const std::size_t next = std::min(text.find_first_not_of(" \t\r\n", at), text.size());
    const bool open = trimmed(text.substr(0, at)).ends_with(',');
    if (!(open && commas <= 3) && !(commas < 3 && text.substr(next).starts_with(','))) return at;
    at = next - 1;
  }
  return text.size();
}

/// Returns whether the text is an empty list as programs print one, such as [], perhaps in quotes.
bool isEmptyList(std::string_view text) {
  text = trimmed(text, " \t\r\n;,\"'");
  const std::size_t kind = text.empty() ? std::string_view::npos : kOpening.find(text.front());
  return kind != std::string_view::npos && trimmed(text.substr(1)) == kClosing.substr(kind, 1);
}

/// Returns whether the box contains a point, which is relative to the box's corner. A polygon
/// follows the non-zero winding rule.
bool holds(const video::Box& box, double x, double y) {
  if (!box.polygon) return x >= 0 && y >= 0 && x < box.width && y < box.height;
  int winding = 0;
  video::Point from = box.polygon->back();
  for (const video::Point& to : *box.polygon) {
    const double side = (to[0] - from[0]) * (y - from[1]) - (x - from[0]) * (to[1] - from[1]);
    if (from[1] <= y && to[1] > y && side > 0) ++winding;
    if (from[1] > y && to[1] <= y && side < 0) --winding;
    from = to;
  }
  return winding != 0;
}

}  // namespace

bool Zone::followsTheFrame() const {
  return std::all_of(numbers.begin(), numbers.end(),
                     [](Number number) { return number.percent || number.value == 0; });
}

video::Box Zone::in(int width, int height, video::Point scale) const {
  std::vector<video::Point> points(numbers.size() / 2);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    points[i / 2][i % 2] = numbers[i].percent
                               ? numbers[i].value * (i % 2 == 0 ? width : height) / 100
                               : numbers[i].value * scale[i % 2];
  }
  video::Point low = points[0];
  video::Point high = points[0];
  for (int axis = 0; axis < 2; ++axis) {
    if (polygon) {
      for (const video::Point& point : points) {
        low[axis] = std::min(low[axis], point[axis]);
        high[axis] = std::max(high[axis], point[axis]);
      }
    } else if (points[1][axis] > 0) {
      // The box is rounded outwards. The slack keeps a percentage's rounding error from adding a
      // pixel.
      constexpr double kSlack = 1e-6;
      low[axis] = std::floor(points[0][axis] + kSlack);
      high[axis] = std::max(std::ceil(points[0][axis] + points[1][axis] - kSlack), low[axis] + 1);
    }
  }
  video::Box box = {low[0], low[1], high[0] - low[0], high[1] - low[1]};
  if (!polygon) return box;
  for (video::Point& point : points) point = {point[0] - low[0], point[1] - low[1]};
  box.polygon = std::make_shared<std::vector<video::Point>>(std::move(points));
  return box;
}

Zones parseZones(std::string_view text) {
  const std::string clean = plain(text);
  constexpr std::string_view kBetweenZones = " \t\r\n;,\"'([{<)]}>";
  if (isEmptyList(clean)) return {.list = {}, .fault = {}, .given = true};
  Zones zones;
  for (std::string_view rest = clean;;) {
    rest.remove_prefix(std::min(rest.find_first_not_of(kBetweenZones), rest.size()));
    // Punctuation alone must not pass for "no zones", which would mean the whole frame.
    if (rest.empty() && zones.list.empty() && !trimmed(clean, " \t\r\n;").empty())
      return {{}, inQuotes(clean) + " has no box or polygon"};
    if (rest.empty()) return zones;
    if (zones.list.size() == kMostZones)
      return {{}, "it has more than " + std::to_string(kMostZones) + " shapes"};
    const bool polygon = isPolygon(rest);
    const std::size_t end = polygon ? endOfPolygon(rest) : endOfBox(rest);
    const std::string_view part = trimmed(rest.substr(0, end), " \t\r\n,\"'");
    rest.remove_prefix(end);
    zones.given = true;
    const std::size_t number = zones.list.size() + 1;
    try {
      rejectFractions(zones.list.emplace_back(polygon ? parsePolygon(part) : parseBox(part)));
    } catch (const std::invalid_argument& fault) {
      return {{},
              (polygon ? "polygon " : "box ") + std::to_string(number) + " (" + inQuotes(part) +
                  "): " + fault.what()};
    }
  }
}

bool PlacedZones::place(const std::shared_ptr<const Zones>& zones, int width, int height) {
  const std::array size = {width, height};
  if (zones == zones_ && size == placedIn_) return false;
  if (zones != zones_) setIn_ = size;
  boxes_.clear();
  for (const Zone& zone : zones->list) {
    boxes_.push_back(zone.in(width, height));
    if (size == setIn_ || zone.followsTheFrame()) continue;
    boxes_.back().interpretation = video::BoxInterpretation::First;
    boxes_.push_back(zone.in(width, height, {1.0 * width / setIn_[0], 1.0 * height / setIn_[1]}));
    boxes_.back().interpretation = video::BoxInterpretation::Second;
  }
  zones_ = zones;
  placedIn_ = size;
  return true;
}

bool PlacedZones::contain(video::Point point) const {
  const auto holdWithout = [&](video::BoxInterpretation interpretation) {
    return std::any_of(boxes_.begin(), boxes_.end(), [&](const video::Box& box) {
      return box.interpretation != interpretation && holds(box, point[0] - box.x, point[1] - box.y);
    });
  };
  return holdWithout(video::BoxInterpretation::First) &&
         holdWithout(video::BoxInterpretation::Second);
}

}  // namespace xbin::properties
