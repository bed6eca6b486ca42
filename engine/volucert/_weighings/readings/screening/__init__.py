"""Tell the deliveries from all else that was weighed or printed."""
