//! Lehmer's generator. Its products stay below 2^53, so A0 and JavaScript draw the same numbers.

pub struct Random(usize);

impl Random {
    pub fn new(seed: usize) -> Self {
        Self(seed)
    }

    pub fn draw(&mut self) -> usize {
        self.0 = self.0 * 48_271 % 2_147_483_647;
        self.0
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.draw() % limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
