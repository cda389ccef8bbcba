namespace HullWhite.Barriers.Reference;

/// <summary>
/// Values a contract along one path, which carries its chance of being untouched rather than being stopped at random.
/// </summary>
internal sealed class PathValuer
{
    private readonly TermSheet sheet;
    private readonly PathStep[] steps;
    private readonly SimulatedPath path;
    private readonly (Decision Decision, bool Stands)[] past;
    private readonly Decision[][] decisionsAtNode;
    private readonly Interval today;
    private readonly bool wasTouched;
    private double untouched;
    private double unitAtHit;

    public PathValuer(TermSheet sheet, int stepCount)
    {
        this.sheet = sheet;
        var barrier = new BarrierInRate(sheet);
        steps = [.. PathStep.Schedule(sheet, barrier, stepCount)];
        double[] times = [0, .. steps.Select(step => step.End)];
        path = new(times);
        ILookup<double, Decision> byTime = sheet.Decisions.ToLookup(decision => decision.Time);
        decisionsAtNode = [.. times.Select(time => byTime[time].ToArray())];
        Decision[] standing = [.. sheet.Parts().SelectMany(part => part.Standing())];
        past = [.. sheet.Decisions.Where(one => one.Time < 0).Select(one => (one, standing.Contains(one)))];
        wasTouched = sheet.Parts().FirstOrDefault(part => part.Times.Any(time => time >= 0))?.TouchedAt <= 0;
        today = barrier.At(0);
    }

    public int NormalCount => 2 * steps.Length;

    /// <summary>Today's value of the path that the normal draws make when multiplied by the sign.</summary>
    public double Value(ReadOnlySpan<double> normals, int sign)
    {
        path.Draw(steps, normals, sign);
        untouched = wasTouched ? 0 : 1;
        unitAtHit = 0;

        // A past decision that does not stand still tells a note what it has missed.
        double value = past.Sum(entry => (entry.Stands ? 1 : 0) * entry.Decision.Paid(path));
        Observe(today, 0);
        value += Decide(0);
        for (int i = 0; i < steps.Length; i++)
        {
            Observe(steps[i].Opening, i);

            // Two barriers are taken as independent, which holds while a step is short beside the corridor's width.
            Cross(i, side: 1);
            Cross(i, side: -1);
            Observe(steps[i].AtEnd, i + 1);
            value += Decide(i + 1);
        }

        return sheet.Barrier.PerPeriod ? value : value + Rebate(sheet.Expiry);
    }

    private double Decide(int node)
    {
        double value = 0;
        foreach (Decision decision in decisionsAtNode[node])
        {
            value += (sheet.KnocksIn ? 1 - untouched : untouched) * decision.Paid(path);
        }

        if (sheet.Barrier.PerPeriod && decisionsAtNode[node] is [var first, ..])
        {
            value += Rebate(first.Time);
            untouched = 1;
            unitAtHit = 0;
        }

        return value;
    }

    private double Rebate(double expiry) => sheet.Barrier.Rebate
        * (sheet.PaysRebateAtHit ? unitAtHit : (sheet.KnocksIn ? untouched : 1 - untouched) * path.Discount(expiry));

    private void Observe(Interval allowed, int node)
    {
        if (!allowed.Contains(path.Deviations[node]))
        {
            Record(1, path.Discounts[node]);
        }
    }

    private void Cross(int step, int side)
    {
        if (untouched > 0)
        {
            var (chance, fraction) = steps[step].Touch(path.Deviations[step], path.Deviations[step + 1], side);
            Record(chance, double.Lerp(path.Discounts[step], path.Discounts[step + 1], fraction));
        }
    }

    // A note that has been called can no longer be knocked out.
    private void Record(double chance, double discount)
    {
        chance = path.HasEnded && !sheet.KnocksIn ? 0 : chance;
        unitAtHit += untouched * chance * discount;
        untouched *= 1 - chance;
    }
}
