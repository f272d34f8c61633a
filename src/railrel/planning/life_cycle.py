"""Life-cycle cost."""

import math


def life_cycle_cost(
    investment: float, yearly_cost: float, years: float, discount_rate: float
) -> float:
    """The present value of an investment made now and a cost paid at the end of each year.

    investment + yearly_cost (1 - (1 + discount_rate)^-years) / discount_rate
    """
    if discount_rate == 0:
        return investment + yearly_cost * years
    annuity = -math.expm1(-years * math.log1p(discount_rate)) / discount_rate
    return investment + yearly_cost * annuity
