//! Start conditions, and the stack that `push` and `pop` work on.

use super::{Extended, Lexer, TokenType};
use core::fmt;

/// Why the mode did not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModeError {
    /// A pop found nothing to go back to.
    NothingToPop,
    /// A push found the stack full. Without `alloc` it holds 32 modes; with it, any number.
    TooDeep,
}

impl fmt::Display for ModeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NothingToPop => "there is no mode to go back to",
            Self::TooDeep => "modes are nested too deeply",
        })
    }
}

impl core::error::Error for ModeError {}

/// A token type with `#[lexer(modes(..))]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no modes: declare them with `#[lexer(modes(..))]`"
)]
pub trait Modal {
    /// The enum of its modes.
    type Modes: Copy + 'static;
    /// All of them, in order.
    const MODES: &'static [Self::Modes];

    /// A mode's place in [`Self::MODES`].
    fn mode_number(mode: Self::Modes) -> u8;
}

// The bound is on each method, since only there does the compiler show `Modal`'s message.
impl<'s, T: TokenType<'s> + Extended<'s>> Lexer<'s, T> {
    /// The mode in which the next token is read. The derive names its type after the enum:
    /// `TokenMode` for `Token`.
    pub fn mode(&self) -> T::Modes
    where
        T: Modal,
    {
        T::MODES[usize::from(self.cursor.mode())]
    }

    /// How many modes [`Self::pop_mode`] can go back through.
    pub fn mode_depth(&self) -> usize
    where
        T: Modal,
    {
        self.cursor.modes().depth()
    }

    /// Enters `mode`, keeping the current one for [`Self::pop_mode`].
    ///
    /// ```
    /// #[derive(fa::Lexer, Debug, PartialEq)]
    /// #[lexer(modes(Code, Text))]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Name,
    ///     #[regex("[a-z]", mode = Text, allow(never_entered))]
    ///     Letter,
    /// }
    ///
    /// let mut lexer = Token::lexer("abc");
    /// lexer.push_mode(TokenMode::Text)?;
    /// assert_eq!(lexer.next(), Some(Ok(Token::Letter)));
    /// lexer.pop_mode()?;
    /// assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Name)), "bc"));
    /// # Ok::<(), fa::ModeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ModeError::TooDeep`], only without `alloc`.
    pub fn push_mode(&mut self, mode: T::Modes) -> Result<(), ModeError>
    where
        T: Modal,
    {
        self.change_mode(Change::Push(T::mode_number(mode)))
    }

    /// Goes back to the mode that the last push left.
    ///
    /// # Errors
    ///
    /// [`ModeError::NothingToPop`].
    pub fn pop_mode(&mut self) -> Result<(), ModeError>
    where
        T: Modal,
    {
        self.change_mode(Change::Pop)
    }

    /// Enters `mode` in place of the current one.
    pub fn switch_mode(&mut self, mode: T::Modes)
    where
        T: Modal,
    {
        // A switch cannot fail.
        let _ = self.change_mode(Change::Switch(T::mode_number(mode)));
    }

    fn change_mode(&mut self, change: Change) -> Result<(), ModeError> {
        let result = self.cursor.change_mode(change);
        self.hold_after_change_of_mode();
        result
    }
}

/// A change of mode.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// Enter this mode, and keep the current one.
    Push(u8),
    /// Go back to the mode last kept.
    Pop,
    /// Enter this mode in place of the current one.
    Switch(u8),
}

/// How a lexer keeps its modes.
#[diagnostic::on_unimplemented(message = "`indentation` needs the `alloc` feature of fa-runtime")]
pub trait Modes: Clone + Default + PartialEq + Send + Sync {
    /// Whether there can be more than one.
    const MANY: bool;
    /// Whether the lexer has `indentation`, and so [`Self::blocks`].
    const INDENTED: bool = false;
    /// The modes alone, without those blocks.
    type Stack: Clone + Default + Send + Sync;

    fn stack(&self) -> &Self::Stack;
    fn stack_mut(&mut self) -> &mut Self::Stack;
    fn current(&self) -> u8;
    fn depth(&self) -> usize;
    fn change(&mut self, change: Change) -> Result<(), ModeError>;

    #[cfg(feature = "alloc")]
    fn blocks(&mut self) -> &mut super::indentation::Blocks {
        unreachable!("this lexer has no `indentation`")
    }
}

/// The modes of a lexer that declares none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct OneMode;

impl Modes for OneMode {
    const MANY: bool = false;
    type Stack = Self;

    #[inline(always)]
    fn stack(&self) -> &Self {
        self
    }

    fn stack_mut(&mut self) -> &mut Self {
        self
    }

    #[inline(always)]
    fn current(&self) -> u8 {
        0
    }

    fn depth(&self) -> usize {
        0
    }

    fn change(&mut self, _: Change) -> Result<(), ModeError> {
        Err(ModeError::NothingToPop)
    }
}

/// How many modes a stack holds without allocating.
const INLINE_DEPTH: usize = 32;

/// The current mode, and those that pushes left.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ModeStack {
    current: u8,
    /// How many of `first` are in use. The rest are zero, so that equal stacks compare equal.
    used: u8,
    first: [u8; INLINE_DEPTH],
    #[cfg(feature = "alloc")]
    deeper: alloc::vec::Vec<u8>,
}

impl ModeStack {
    #[inline]
    fn save(&mut self) -> Result<(), ModeError> {
        if let Some(slot) = self.first.get_mut(usize::from(self.used)) {
            *slot = self.current;
            self.used += 1;
            return Ok(());
        }
        #[cfg(feature = "alloc")]
        self.deeper.push(self.current);
        if cfg!(feature = "alloc") { Ok(()) } else { Err(ModeError::TooDeep) }
    }

    #[inline]
    fn restore(&mut self) -> Result<u8, ModeError> {
        #[cfg(feature = "alloc")]
        if let Some(mode) = self.deeper.pop() {
            return Ok(mode);
        }
        self.used = self.used.checked_sub(1).ok_or(ModeError::NothingToPop)?;
        Ok(core::mem::take(&mut self.first[usize::from(self.used)]))
    }
}

impl Modes for ModeStack {
    const MANY: bool = true;
    type Stack = Self;

    #[inline(always)]
    fn stack(&self) -> &Self {
        self
    }

    fn stack_mut(&mut self) -> &mut Self {
        self
    }

    #[inline(always)]
    fn current(&self) -> u8 {
        self.current
    }

    fn depth(&self) -> usize {
        let depth = usize::from(self.used);
        #[cfg(feature = "alloc")]
        let depth = depth + self.deeper.len();
        depth
    }

    #[inline]
    fn change(&mut self, change: Change) -> Result<(), ModeError> {
        self.current = match change {
            Change::Push(mode) => self.save().map(|()| mode)?,
            Change::Pop => self.restore()?,
            Change::Switch(mode) => mode,
        };
        Ok(())
    }
}
