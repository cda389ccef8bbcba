namespace HullWhite.Barriers.Heat;

/// <summary>The backward march of a reward paid at the touch. It is wanted only for its fluxes and its gates.</summary>
internal sealed class RewardMarch(TiltedReward reward, Corridor corridor, Plan plan)
    : March(
        corridor, -1, new RewardField(reward, corridor, plan), new StartInfluence(reward.Alive.Variance, plan), plan)
{
    /// <summary>Returns the error of the layers.</summary>
    public double Cross()
    {
        NoteSupport(-reward.Alive.Variance, double.NegativeInfinity, double.PositiveInfinity);
        foreach (Side side in Sides.Both)
        {
            State.Edges.Add(new Edge(-reward.Alive.Variance, reward.Alive[side], Ramp: 0));
        }

        Walk(pastSettlements: !(reward.Alive.Lower < reward.Alive.Upper));
        return State.Budget.ErrorOf(0);
    }

    protected override void Settle(Settlement settlement)
    {
    }
}
