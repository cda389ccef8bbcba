namespace HullWhite.Barriers.Reference;

/// <summary>Values a trade along one path, which carries its chance of being untouched rather than being stopped at random.</summary>
internal sealed class PathValuer
{
    private readonly Trade trade;
    private readonly PathStep[] steps;
    private readonly Func<double, double> worthAtExpiry;
    private readonly double numeraireToday;
    private readonly bool touchedToday;

    public PathValuer(Trade trade, int stepCount)
    {
        this.trade = trade;
        ShortRateModel model = trade.BuildModel();
        double expiry = trade.Payoff.Expiry;
        var barrier = new BarrierInRate(model, trade.Barrier, expiry);
        steps = [.. PathStep.Schedule(model, barrier, stepCount)];
        worthAtExpiry = Flow.Worth(trade.Payoff.Flows, model, expiry);
        numeraireToday = model.Discount(expiry);
        touchedToday = !barrier.At(0).Contains(0);
    }

    public int StepCount => steps.Length;

    /// <summary>Today's value of the path that the normal draws, one a step, make when multiplied by the sign.</summary>
    public double Value(ReadOnlySpan<double> normals, int sign)
    {
        double deviation = 0, untouched = 1, unitAtHit = 0;
        if (touchedToday)
        {
            Record((1, 1 / numeraireToday));
        }

        for (int i = 0; i < steps.Length; i++)
        {
            PathStep step = steps[i];
            double next = step.Next(deviation, sign * normals[i]);
            Observe(step.Opening, deviation, step.NumeraireAtStart);
            if (untouched > 0)
            {
                // Two barriers are taken as independent, which holds while a step is short beside the corridor's width.
                Record(step.Touch(deviation, next, side: 1));
                Record(step.Touch(deviation, next, side: -1));
            }

            Observe(step.AtEnd, next, step.NumeraireAtEnd);
            deviation = next;
        }

        double payoff = trade.Payoff.Exercise(worthAtExpiry(deviation)), rebate = trade.Barrier.Rebate;
        return numeraireToday * (trade.KnocksIn
            ? (1 - untouched) * payoff + untouched * rebate
            : untouched * payoff + rebate * (trade.PaysRebateAtHit ? unitAtHit : 1 - untouched));

        void Observe(Interval allowed, double position, Bond numeraire)
        {
            if (untouched > 0 && !allowed.Contains(position))
            {
                Record((1, 1 / numeraire.Price(position)));
            }
        }

        void Record((double Chance, double UnitAtHit) touch)
        {
            unitAtHit += untouched * touch.Chance * touch.UnitAtHit;
            untouched *= 1 - touch.Chance;
        }
    }
}
