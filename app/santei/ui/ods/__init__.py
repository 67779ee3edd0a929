"""The workspace for regional estimates of ozone-depleting substances."""
