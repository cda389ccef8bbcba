namespace HullWhite.Barriers;

/// <summary>
/// One bond's weights in the numerator and the denominator of a ratio. A rolling bond matures a fixed time after the
/// moment of watching.
/// </summary>
internal readonly record struct BondWeight(double Maturity, bool Rolls, double Numerator, double Denominator)
{
    /// <summary>
    /// A further weight in the numerator, which is multiplied by β: the projection curve's growth from this bond to
    /// another, over the discount curve's.
    /// </summary>
    public double Projected { get; init; }

    /// <summary>The index of that other bond.</summary>
    public int GrowsTo { get; init; }
}

/// <summary>
/// The swap whose par rate is watched, with each period paid at its end. A rolling one starts at the moment of
/// watching.
/// </summary>
internal sealed record ParRateTerms(CouponSchedule Fixed, CouponSchedule Floating, double Spread, bool Rolls)
{
    public static ParRateTerms Of(CouponSchedule schedule, bool rolls) => new(schedule, schedule, 0, rolls);

    /// <summary>Σ notional·(β·P(start) − P(end) + spread·accrual·P(end)) over Σ notional·accrual·P(end).</summary>
    public BondWeight[] Bonds(bool isProjected)
    {
        double origin = Rolls ? Floating.Start : 0;
        List<BondWeight> bonds = new(Fixed.Count + 1);
        for (int floating = 0, paid = 0; floating <= Floating.Count || paid < Fixed.Count;)
        {
            double boundary = floating == 0 ? Floating.Start
                : floating <= Floating.Count ? Floating[floating - 1].End
                : double.PositiveInfinity;
            double time = Math.Min(boundary, paid < Fixed.Count ? Fixed[paid].End : double.PositiveInfinity);
            var bond = new BondWeight(time - origin, Rolls, 0, 0);
            if (paid < Fixed.Count && Fixed[paid].End == time)
            {
                bond = bond with { Denominator = Fixed[paid++].Coupon(1).Amount };
            }

            if (boundary == time)
            {
                CouponPeriod ended = floating > 0 ? Floating[floating - 1] : default;
                double started = floating < Floating.Count ? Floating[floating].Notional : 0;
                double numerator = (isProjected ? 0 : started) - ended.Notional + ended.Coupon(Spread).Amount;
                bond = bond with { Numerator = numerator, Projected = isProjected ? started : 0 };
                if (isProjected && floating > 0)
                {
                    int start = bonds.FindLastIndex(earlier => earlier.Projected != 0);
                    bonds[start] = bonds[start] with { GrowsTo = bonds.Count };
                }

                floating++;
            }

            if (isProjected || bond.Numerator != 0 || bond.Denominator != 0)
            {
                bonds.Add(bond);
            }
        }

        return [.. bonds];
    }
}
