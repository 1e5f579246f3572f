"""The procedures that the frame analyses share: gravity ramp, push, fall, search and seismic demand."""
