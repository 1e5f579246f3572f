"""What a suite and an IDA share: the peaks of many time histories, by either solver."""
