// Helpers that keep the tables of properties short.
#pragma once

#include <utility>

#include "properties/specs.hpp"

namespace xbin::properties {

inline constexpr auto kLive =
    static_cast<GParamFlags>(G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | kMutablePlayingFlag);
inline constexpr auto kControllable = static_cast<GParamFlags>(kLive | kControllableFlag);

struct Choice {
  const char* nick;
  const char* meaning;
};

/// Makes an enum property. The choices must be in the order of the core's enum.
template <class Enum>
GParamSpec* choice(const char* name, const char* label, const char* blurb, const char* typeName,
                   Enum initial, std::initializer_list<Choice> choices) {
  // All elements share the type.
  if (g_type_from_name(typeName) == 0) {
    // GLib keeps the values for the life of the process.
    GEnumValue* values = g_new0(GEnumValue, choices.size() + 1);
    int next = 0;
    for (const auto& [nick, meaning] : choices) {
      values[next] = {next, meaning, nick};
      ++next;
    }
    g_enum_register_static(typeName, values);
  }
  return g_param_spec_enum(name, label, blurb, g_type_from_name(typeName),
                           static_cast<gint>(initial), kControllable);
}

inline GParamSpec* real(const char* name, const char* label, const char* blurb, double lowest,
                        double highest, double initial) {
  return g_param_spec_double(name, label, blurb, lowest, highest, initial, kControllable);
}

template <class IsKept>
void keepOnly(Specs& specs, const IsKept& isKept) {
  for (guint id = 1; id < specs.size(); ++id) {
    if (specs[id] != nullptr && !isKept(id)) g_param_spec_sink(std::exchange(specs[id], nullptr));
  }
}

}  // namespace xbin::properties
