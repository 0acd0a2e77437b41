#include "networks/models/protobuf.hpp"

#include <algorithm>
#include <optional>

namespace xbin::gst::protobuf {
namespace {

enum WireType : std::uint8_t { kInteger = 0, kEightBytes = 1, kCounted = 2, kFourBytes = 5 };

/// Seven bits to a byte, the lowest first. The top bit says that more follow.
std::optional<std::uint64_t> takeInteger(std::string_view& rest) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 64 && !rest.empty(); shift += 7) {
    const auto byte = static_cast<std::uint8_t>(rest.front());
    rest.remove_prefix(1);
    value |= std::uint64_t{byte & 127U} << shift;
    if (byte < 128) return value;
  }
  return {};
}

std::string written(std::uint64_t value) {
  std::string bytes;
  for (; value >= 128; value >>= 7) bytes += static_cast<char>(value | 128);
  return bytes + static_cast<char>(value);
}

std::optional<Field> takeField(std::string_view& rest) {
  const std::string_view start = rest;
  const std::uint64_t key = takeInteger(rest).value_or(0);
  Field field = {.number = key >> 3};
  const std::uint64_t type = key & 7;
  std::optional<std::uint64_t> value;
  if (type == kInteger || type == kCounted) value = takeInteger(rest);
  if (type == kFourBytes || type == kEightBytes) value = type == kFourBytes ? 4 : 8;
  if (field.number == 0 || !value || (type != kInteger && *value > rest.size())) return {};
  if (type == kInteger) {
    field.integer = *value;
  } else {
    field.bytes = rest.substr(0, *value);
    rest.remove_prefix(*value);
  }
  field.whole = start.substr(0, start.size() - rest.size());
  return field;
}

}  // namespace

Message::Message(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::optional field = takeField(bytes);
    if (!field) {
      fields_.clear();
      return;
    }
    fields_.push_back(*field);
  }
}

std::vector<Field> Message::all(std::uint64_t number) const {
  std::vector<Field> found;
  std::copy_if(fields_.begin(), fields_.end(), std::back_inserter(found),
               [&](const Field& field) { return field.number == number; });
  return found;
}

Field Message::operator[](std::uint64_t number) const {
  const std::vector found = all(number);
  return found.empty() ? Field() : found.back();
}

std::string bytesField(std::uint64_t number, std::string_view bytes) {
  return written(number << 3 | kCounted) + written(bytes.size()) + std::string(bytes);
}

std::string integerField(std::uint64_t number, std::uint64_t value) {
  return written(number << 3 | kInteger) + written(value);
}

std::string floatField(std::uint64_t number, std::string_view bytes) {
  return written(number << 3 | kFourBytes) + std::string(bytes);
}

}  // namespace xbin::gst::protobuf
