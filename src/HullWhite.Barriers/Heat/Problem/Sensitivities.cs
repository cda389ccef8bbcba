using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Is told the derivatives of a value by all that defines its problem. They come in parts, which add up.
/// </summary>
internal abstract class Sensitivities
{
    /// <summary>By a wall's place and by the variance, at times that do not fall from lane to lane.</summary>
    public abstract void AddWall(Side side, Vector<double> times, Vector<double> byPlace, Vector<double> byVariance);

    /// <summary>The same at one time.</summary>
    public virtual void AddCut(Side side, double time, double byPlace, double byVariance) =>
        AddWall(side, Vector.Create(time), Lanes.Alone(byPlace), Lanes.Alone(byVariance));

    /// <summary>
    /// By the logarithm of the reward's amount, by its slope and by the variance, at times that do not fall.
    /// </summary>
    public abstract void AddReward(
        Vector<double> times, Vector<double> byLogAmount, Vector<double> bySlope, Vector<double> byVariance);

    /// <summary>
    /// Numbers some terms that are multiples of the reward at some times, and returns the first number.
    /// </summary>
    public abstract int NumberRewards(ReadOnlySpan<double> times);

    /// <summary>By the variance at one time.</summary>
    public abstract void AddVariance(double time, double byVariance);

    /// <summary>By the logarithm of a term's amount, which is the term's value, and by its slope.</summary>
    public abstract void AddTerm(int term, double byLogAmount, double bySlope);

    /// <summary>By the final variance of the claim that holds a term, which has some blur.</summary>
    public abstract void AddBlur(int term, double byFinalVariance);

    /// <summary>By one edge of the claim that holds a term.</summary>
    public abstract void AddEdge(int term, Side side, double byPlace);
}
