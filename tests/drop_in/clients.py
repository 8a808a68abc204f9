"""Drives an export with clients that this project did not write, on unrelated clocks.

`clients.py TEST TOP` runs in a folder with the export's files and `case.json`, and writes
`result.json`, which the caller compares with the model. Registers are found in the C header.
"""

import json
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, ClassVar

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import (
    AxiBus,
    AxiLiteBus,
    AxiLiteMaster,
    AxiRam,
    AxiStreamBus,
    AxiStreamFrame,
    AxiStreamSink,
    AxiStreamSource,
)
from cocotbext.wishbone.driver import WBOp, WishboneMaster

Json = dict[str, Any]


class VideoBus(AxiStreamBus):  # type: ignore[misc]
    """The field flag stands for tid, which the client knows."""

    _signals: ClassVar = {"tdata": "tdata"}
    _optional_signals: ClassVar = {
        **{name: name for name in ("tvalid", "tready", "tlast", "tuser")},
        "tid": "fid",
    }


def stalls(seed: int, share: float) -> Iterator[bool]:
    generator = random.Random(seed)
    while True:
        yield generator.random() < share


def header(dut: Any) -> dict[str, int]:
    text = Path(f"{dut._name}.h").read_text()
    defines = re.findall(rf"#define {dut._name.upper()}_(\w+) +(\w+?)u?$", text, re.MULTILINE)
    return {name: int(value, 0) for name, value in defines}


def start(dut: Any, clocks: dict[str, int], inputs: dict[str, int]) -> Json:
    """Starts clocks with these periods in picoseconds, and returns the case."""
    for name, value in inputs.items():
        dut[name].value = value
    for name, period in clocks.items():
        Clock(dut[name], period, "ps").start(start_high=False)
    case: Json = json.loads(Path("case.json").read_text())
    return case


async def record(dut: Any, line: list[int]) -> None:
    await RisingEdge(dut.frame_start)
    while True:
        await RisingEdge(dut.clk)
        line.append(int(dut.line_data.value))


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def send(dut: Any) -> None:
    """Pictures on AXI4-Stream, and settings on AXI4-Lite."""
    resets = {"rst": 1, "ce": 1, "s_axi_aresetn": 0, "s_axis_aresetn": 0}
    case = start(dut, {"clk": 13468, "s_axi_aclk": 23002}, resets)
    Clock(dut.s_axis_aclk, case["period"], "ps").start(start_high=False)
    names = header(dut)
    bus = AxiLiteMaster(
        AxiLiteBus.from_prefix(dut, "s_axi"), dut.s_axi_aclk, dut.s_axi_aresetn, False
    )
    writing, reading = bus.write_if, bus.read_if
    channels = [writing.aw_channel, writing.w_channel, writing.b_channel]
    for seed, channel in enumerate([*channels, reading.ar_channel, reading.r_channel]):
        channel.set_pause_generator(stalls(seed, 0.5))
    source = AxiStreamSource(
        VideoBus.from_prefix(dut, "s_axis"),
        dut.s_axis_aclk,
        dut.s_axis_aresetn,
        False,
        byte_lanes=1,
    )
    source.set_pause_generator(stalls(9, 0.3))
    await ClockCycles(dut.s_axi_aclk, 4)
    dut.s_axi_aresetn.value = dut.s_axis_aresetn.value = 1

    # A byte at a time and all at once, with a read among them.
    writes = [
        cocotb.start_soon(bus.write(names["REG_PAYLOAD_BYTES"] + 3 - place, bytes([byte])))
        for place, byte in enumerate(case["payload"])
    ]
    assert await bus.read_dword(names["REG_ID"]) == names["ID_VALUE"]
    for write in writes:
        await write
    await bus.write_dword(names["REG_PAYLOAD"], names["PAYLOAD_USE_BYTES_MASK"])
    await bus.write_dword(names["REG_IRQ_ENABLE"], names["IRQ_PICTURE_UNDERFLOW"])
    for row in case["rows"]:
        marks = [int(row["starts_field"])] + [0] * (len(row["pixels"]) - 1)
        source.send_nowait(AxiStreamFrame(row["pixels"], tuser=marks, tid=row["field"]))
    await ClockCycles(dut.clk, 32)
    line: list[int] = []
    cocotb.start_soon(record(dut, line))
    dut.rst.value = 0

    # It runs dry after the last picture, and not before.
    await RisingEdge(dut.irq)
    assert await bus.read_dword(names["REG_STATE"]) == names["PICTURE_UNDERFLOW_MASK"]
    await bus.write_dword(names["REG_IRQ_PENDING"], names["IRQ_PICTURE_UNDERFLOW"])
    await ClockCycles(dut.s_axi_aclk, 2)
    assert dut.irq.value == 0
    Path("result.json").write_text(json.dumps(line))


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def receive(dut: Any) -> None:
    """Pictures on AXI4-Stream, and status on Wishbone."""
    idle = dict.fromkeys(("rst", "ref_clk", "signal_lost", "rate_busy", "line_data"), 0)
    resets = {"ce": 1, "wb_rst": 1, "m_axis_aresetn": 0, "wb_cyc": 0, "wb_stb": 0}
    case = start(dut, {"clk": 13468, "wb_clk": 9014}, idle | resets)
    Clock(dut.m_axis_aclk, case["period"], "ps").start(start_high=False)
    names = header(dut)
    await ClockCycles(dut.clk, 8)
    signals = {name: name for name in ("cyc", "stb", "we", "adr", "ack")}
    bus = WishboneMaster(
        dut,
        "wb",
        dut.wb_clk,
        timeout=20,
        signals_dict=signals | {"datwr": "dat_w", "datrd": "dat_r"},
    )
    sink = AxiStreamSink(
        VideoBus.from_prefix(dut, "m_axis"),
        dut.m_axis_aclk,
        dut.m_axis_aresetn,
        False,
        byte_lanes=1,
    )
    sink.set_pause_generator(stalls(9, 0.3))
    dut.wb_rst.value, dut.m_axis_aresetn.value = 0, 1
    await bus.send_cycle([WBOp(names["REG_IRQ_ENABLE"] // 4, names["IRQ_CRC_ERROR"])])
    assert dut.irq.value == 0

    async def play() -> None:
        while True:
            for bits in case["line"]:
                dut.line_data.value = bits
                await RisingEdge(dut.clk)

    cocotb.start_soon(play())
    rows = []
    for _ in range(case["rows"]):
        row = await sink.recv(compact=False)
        assert not any(row.tuser[1:]) and len(set(row.tid)) == 1
        rows.append({"pixels": row.tdata, "starts_field": row.tuser[0] == 1, "field": row.tid[0]})
    assert dut.irq.value == 1
    registers = ("STATE", "CURRENT", "PAYLOAD_RECEIVED", "CRC_LINES")
    answers = await bus.send_cycle([WBOp(names[f"REG_{name}"] // 4) for name in registers])
    values = [int(answer.datrd) for answer in answers]
    Path("result.json").write_text(json.dumps({"rows": rows, "registers": values}))


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def synchronize(dut: Any) -> None:
    low = "freeze black_on_loss clear_counts rx_line_data rx_signal_lost m_axi_aresetn"
    low += " genlock_steered genlock_offset_lines genlock_offset_samples"
    high = "rst ce rx_rst memory_page genlock_off genlock_hsync_n genlock_vsync_n genlock_odd"
    inputs = dict.fromkeys(low.split(), 0) | dict.fromkeys(high.split(), 1)
    case = start(dut, {"clk": 6734, "m_axi_aclk": 10_000}, inputs)
    Clock(dut.rx_clk, case["period"], "ps").start(start_high=False)
    bus = AxiBus.from_prefix(dut, "m_axi")
    memory = AxiRam(bus, dut.m_axi_aclk, dut.m_axi_aresetn, False, size=1 << 20)
    writer, reader = memory.write_if, memory.read_if
    writes = [writer.aw_channel, writer.w_channel, writer.b_channel]
    for seed, channel in enumerate([*writes, reader.ar_channel, reader.r_channel]):
        channel.set_pause_generator(stalls(seed, 0.4))
    await ClockCycles(dut.m_axi_aclk, 16)
    dut.rst.value, dut.rx_rst.value, dut.m_axi_aresetn.value = 0, 0, 1

    async def play() -> None:
        for bits in case["line"]:
            dut.rx_line_data.value = bits
            await RisingEdge(dut.rx_clk)

    cocotb.start_soon(play())
    await RisingEdge(dut.frame_start)
    sent = []
    for _ in range(case["clocks"]):
        await RisingEdge(dut.clk)
        sent.append(int(dut.tx_line_data.value))
    outside = memory.read(0, 4096) + memory.read(4096 + case["bytes"], 4096)
    assert not any(outside)
    Path("result.json").write_text(json.dumps(sent))


def main(test: str, top: str) -> int:
    runner = get_runner("icarus")
    runner.build(sources=[f"{top}.v"], hdl_toplevel=top, timescale=("1ps", "1ps"))
    results = runner.test(test_module="clients", hdl_toplevel=top, testcase=test, test_dir=".")
    return int(get_results(results) != (1, 0))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
