"""Many paths at once, each as a departure from the plan. Row 0 of every array is the plan itself."""
