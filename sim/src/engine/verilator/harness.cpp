// Gives a Verilated core a C interface. ports.h is written for each core.

#include <cstdint>

#include "Vcore.h"
#include "Vcore___024root.h"
#include "ports.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

namespace {

struct Context : VerilatedContext {
    // With a seed, whatever has no power-up value starts at random.
    explicit Context(int seed) {
        randReset(seed ? 2 : 0);
        randSeed(seed);
        threads(1);
        traceEverOn(VM_TRACE);
    }
};

struct Harness {
    explicit Harness(int seed) : context(seed) {}

    Context context;
    Vcore core{&context};
#if VM_TRACE
    VerilatedVcdC waveform;
#endif

    void record([[maybe_unused]] std::uint64_t picoseconds) {
#if VM_TRACE
        waveform.dump(picoseconds);
#endif
    }
};

}  // namespace

#define EXPORTED extern "C" __attribute__((visibility("default")))

EXPORTED void* sdi_new(int seed) { return new Harness(seed); }

EXPORTED void sdi_delete(void* handle) { delete static_cast<Harness*>(handle); }

// One clock period, from just after a rising edge to the next. `edges` is null, or has the times
// of the rise and the fall to record.
EXPORTED void sdi_step(void* handle, const std::uint64_t* inputs, std::uint64_t* outputs,
                       const std::uint64_t* edges) {
    Harness& harness = *static_cast<Harness*>(handle);
    write_inputs(harness.core, inputs);
    if (edges) {
        harness.core.eval();
        harness.record(edges[0]);
    }
    set_clocks(harness.core, 0, inputs);
    harness.core.eval();
    if (edges) harness.record(edges[1]);
    read_outputs(harness.core, outputs);
    set_clocks(harness.core, 1, inputs);
    harness.core.eval();
}

// Moves the core's line counter on, if it was built to allow that.
EXPORTED void sdi_skip_lines(void* handle, std::uint16_t lines) {
    skip_lines(static_cast<Harness*>(handle)->core, lines);
}

// Opens the waveform, or closes it if `path` is null. Returns whether it is open.
EXPORTED bool sdi_waveform([[maybe_unused]] void* handle, [[maybe_unused]] const char* path) {
#if VM_TRACE
    Harness& harness = *static_cast<Harness*>(handle);
    if (path) {
        harness.core.trace(&harness.waveform, 99);
        harness.waveform.open(path);
    } else {
        harness.waveform.close();
    }
    return harness.waveform.isOpen();
#else
    return false;
#endif
}
