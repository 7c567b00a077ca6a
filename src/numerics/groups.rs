//! Union–find: which members end up together when pairs of them are joined.

/// Each member points to an earlier one of its group, and the first to itself.
pub struct Groups(Vec<u32>);

impl Groups {
    pub fn new(members: usize) -> Self {
        Self((0..members as u32).collect())
    }

    #[inline(always)]
    pub fn join(&mut self, [a, b]: [u32; 2]) {
        let (a, b) = (self.first(a), self.first(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// Each member's group, counted in the order of their first members, and the number of groups.
    pub fn numbered(self) -> (Vec<u32>, usize) {
        let (mut groups, mut found) = (self.0, 0);
        for member in 0..groups.len() {
            let earlier = groups[member] as usize;
            groups[member] = if earlier == member { found } else { groups[earlier] };
            found += u32::from(earlier == member);
        }
        (groups, found as usize)
    }

    #[inline(always)]
    fn first(&mut self, mut member: u32) -> u32 {
        let earlier = &mut self.0;
        while earlier[member as usize] != member {
            earlier[member as usize] = earlier[earlier[member as usize] as usize];
            member = earlier[member as usize];
        }
        member
    }
}
