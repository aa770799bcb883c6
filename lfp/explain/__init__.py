"""Why a plant has no plan, and the least that would give it one."""
