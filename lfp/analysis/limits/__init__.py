"""What the limits cost, and the ways out when they leave no plan."""
