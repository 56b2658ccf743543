//! Closes a connection whose chunked body was not read to its end.
//!
//! actix would wait for the rest of such a body with no time limit, but closes the connection if
//! the body is still held when the reply goes out. So the reply holds it.

use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};

use actix_web::HttpMessage;
use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::dev::{Payload, Service, ServiceRequest, ServiceResponse};
use actix_web::http::header::TRANSFER_ENCODING;
use actix_web::web::Bytes;
use futures_util::Stream;

#[derive(Clone)]
struct SharedBody(Rc<RefCell<Payload>>);

impl Stream for SharedBody {
    type Item = <Payload as Stream>::Item;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        Pin::new(&mut *self.0.borrow_mut()).poll_next(cx)
    }
}

struct HoldingBody {
    body: BoxBody,
    _held: SharedBody,
}

impl MessageBody for HoldingBody {
    type Error = <BoxBody as MessageBody>::Error;

    fn size(&self) -> BodySize {
        self.body.size()
    }

    fn poll_next(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<Result<Bytes, Self::Error>>> {
        Pin::new(&mut self.body).poll_next(cx)
    }
}

pub(crate) fn hold_chunked_body<S: Service<ServiceRequest, Response = ServiceResponse>>(
    mut request: ServiceRequest,
    next: &S,
) -> impl Future<Output = Result<ServiceResponse, S::Error>> + use<S> {
    let mut held = None;
    if request.headers().contains_key(TRANSFER_ENCODING) {
        let body = SharedBody(Rc::new(RefCell::new(request.take_payload())));
        request.set_payload(Payload::Stream {
            payload: Box::pin(body.clone()),
        });
        held = Some(body);
    }

    let response = next.call(request);
    async move {
        let response = response.await?;
        let Some(_held) = held else {
            return Ok(response);
        };

        Ok(response.map_body(|_, body| HoldingBody { body, _held }.boxed()))
    }
}
