// Node's own start-up is timed on this.
