// Preloaded into a measured process, to end its output with its peak memory in MB.
process.on("exit", () => console.log(Math.round(process.resourceUsage().maxRSS / 1024)));
