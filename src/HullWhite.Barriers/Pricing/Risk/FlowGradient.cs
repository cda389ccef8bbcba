namespace HullWhite.Barriers;

/// <summary>The chain rule from a term to the model and the curves: <see cref="FlowTerms"/> in reverse.</summary>
internal sealed class FlowGradient(HullWhiteModel model, LadderSums sums)
{
    /// <summary>The slope is measured from the horizon.</summary>
    public void AddTerm(in CashFlow flow, double byLogAmount, double bySlope)
    {
        sums.AddLogDiscount(flow.Time, byLogAmount);
        sums.AddHorizon(-bySlope);
        if (flow.Growth is not { } growth)
        {
            sums.Parameters.Add(flow.Time, 0, bySlope);
            return;
        }

        sums.AddLogDiscount(growth.Start, byLogAmount, growth.Index);
        sums.AddLogDiscount(growth.End, -byLogAmount, growth.Index);
        sums.Parameters.Add(growth.Start, 0, bySlope);
        if (flow.Time != growth.End)
        {
            ModelPoint start = model.At(growth.Start), end = model.At(growth.End);
            double byCovariance = -byLogAmount * model.Between(end, model.At(flow.Time));
            AddDuration(growth.End, flow.Time, bySlope - byLogAmount * FlowTerms.CovarianceOf(model, growth));
            AddDuration(growth.Start, growth.End, byCovariance * model.At(growth.Fixing).Variance);
            sums.Parameters.Add(growth.Fixing, byCovariance * model.Between(start, end), 0);
            if (growth.IsCompounded)
            {
                sums.Parameters.AddMoments(growth.Start, growth.End, new PeriodMoments(byCovariance, 0));
            }
        }
    }

    /// <summary>By the variance at a compounded period's start plus its blur.</summary>
    public void AddBlur(RateGrowth growth, double byFinalVariance)
    {
        double duration = model.Between(model.At(growth.Start), model.At(growth.End));
        sums.Parameters.Add(growth.Start, byFinalVariance, 0);
        sums.Parameters.AddMoments(growth.Start, growth.End, new(0, byFinalVariance / (duration * duration)));
        AddDuration(growth.Start, growth.End, -2 * byFinalVariance * FlowTerms.BlurOf(model, growth) / duration);
    }

    private void AddDuration(double from, double to, double weight)
    {
        sums.Parameters.Add(from, 0, -weight);
        sums.Parameters.Add(to, 0, weight);
    }
}
