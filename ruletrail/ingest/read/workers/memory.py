"""How much memory this process takes up, and the system's own cap on it."""

import sys
from contextlib import suppress

if sys.platform == "win32":
    import ctypes

    def memory_used() -> int:
        # PROCESS_MEMORY_COUNTERS: two 32-bit numbers, then eight sizes; the second is the working set.
        counters = ctypes.create_string_buffer(8 + 8 * ctypes.sizeof(ctypes.c_size_t))
        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.K32GetProcessMemoryInfo(this_process, counters, len(counters))
        return (ctypes.c_size_t * 8).from_buffer(counters, 8)[1]

    def cap_memory(size: int) -> None:
        """Windows has no such cap, so the watch on `memory_used` stands alone."""

else:
    import resource
    from pathlib import Path

    def memory_used() -> int:
        # On Linux the peak below starts at the parent's, so it says little about this process.
        with suppress(OSError):
            return int(Path("/proc/self/statm").read_bytes().split()[1]) * resource.getpagesize()
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024

    def cap_memory(size: int) -> None:
        """Also keeps a crash from leaving a confidential file behind in a core dump."""
        for kind, most in ((resource.RLIMIT_DATA, size), (resource.RLIMIT_CORE, 0)):
            soft, hard = resource.getrlimit(kind)
            if soft == resource.RLIM_INFINITY or soft > most:
                with suppress(ValueError, OSError):  # macOS refuses a cap below its own reservations
                    resource.setrlimit(kind, (most, hard))
