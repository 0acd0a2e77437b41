#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// The unsigned number in some bytes of a file, or zero if they reach beyond its end.
inline std::uint64_t numberAt(std::string_view data, std::size_t at, std::size_t bytes,
                              std::endian order = std::endian::big) {
  std::uint64_t number = 0;
  if (at > data.size() || bytes > data.size() - at) return number;
  for (std::size_t i = 0; i < bytes; ++i) {
    const char byte = data[at + (order == std::endian::big ? i : bytes - 1 - i)];
    number = number << 8 | static_cast<unsigned char>(byte);
  }
  return number;
}
