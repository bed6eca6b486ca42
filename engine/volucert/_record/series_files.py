def read_series_files(keys, base, remarks):
    pass
