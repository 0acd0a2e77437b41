// The wire format of Protocol Buffers, in which ONNX files are written. OpenCV keeps its own
// reader to itself.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace xbin::gst::protobuf {

struct Field {
  std::uint64_t number = 0;
  std::uint64_t integer = 0;    ///< Its value, if it is an integer.
  std::string_view bytes = {};  ///< Its value otherwise.
  std::string_view whole = {};  ///< As it is written, with its number and length.
};

/// Refers to the bytes that it is given.
class Message {
 public:
  /// It has no fields if the bytes end within one, or are no message.
  explicit Message(std::string_view bytes);

  const std::vector<Field>& fields() const { return fields_; }
  std::vector<Field> all(std::uint64_t number) const;
  /// The field with that number, or an empty one.
  Field operator[](std::uint64_t number) const;

 private:
  std::vector<Field> fields_;
};

std::string bytesField(std::uint64_t number, std::string_view bytes);
std::string integerField(std::uint64_t number, std::uint64_t value);
/// From the four bytes of a float.
std::string floatField(std::uint64_t number, std::string_view bytes);

}  // namespace xbin::gst::protobuf
