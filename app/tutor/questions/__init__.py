"""What a lesson is written with: it says which question each state asks, and the rest follows."""
