// This QEMU plugin counts instructions. The guest starts the count by calling getuid(). When it
// calls getppid(), the plugin prints the count and a tab.
#include <cinttypes>
#include <cstdio>

// Debian does not ship the header of QEMU's plugin interface.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

using Id = std::uint64_t;
void qemu_plugin_register_vcpu_tb_trans_cb(Id, void (*)(Id, void* block));
void qemu_plugin_register_vcpu_tb_exec_cb(void* block, void (*)(unsigned, void*), int, void*);
std::size_t qemu_plugin_tb_n_insns(const void* block);
void qemu_plugin_register_vcpu_syscall_cb(Id, void (*)(Id, unsigned, std::int64_t number));

int qemu_plugin_version = QEMU_MAJOR < 9 ? 1 : 2;

int qemu_plugin_install(Id id, const void* /*info*/, int /*argc*/, char** /*argv*/) {
  static std::uint64_t count = 0;
  qemu_plugin_register_vcpu_tb_trans_cb(id, [](Id, void* block) {
    qemu_plugin_register_vcpu_tb_exec_cb(
        block, [](unsigned, void* size) { count += reinterpret_cast<std::uintptr_t>(size); }, 0,
        reinterpret_cast<void*>(qemu_plugin_tb_n_insns(block)));
  });
  qemu_plugin_register_vcpu_syscall_cb(id, [](Id, unsigned, std::int64_t number) {
    constexpr int kGetUid = 174;
    constexpr int kGetParentPid = 173;
    if (number == kGetUid) count = 0;
    if (number != kGetParentPid) return;
    std::printf("%" PRIu64 "\t", count);
    std::fflush(stdout);
  });
  return 0;
}
}
// NOLINTEND(readability-identifier-naming)
