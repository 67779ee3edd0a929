"""The working sheet for the 省エネ法 定期報告."""
